namespace ResInv.Workbench.Editing;

internal static class Exclusions
{
    public static void Change(Draft draft, EntryEdits entry, int[] readings, bool leave)
    {
    }
}
