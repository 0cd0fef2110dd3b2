using ResInv.Core.Surveys;

namespace ResInv.Formats.Surveys;

/// <summary>Tells the user what of a survey a format has no place for.</summary>
internal static class LostDetail
{
    public static List<string> Notes(Survey survey, string format, bool holdsTerrain, bool holdsStacking = false)
    {
        List<string> notes = [];
        if (!holdsTerrain && survey.Terrain is not null)
        {
            notes.Add($"{format} holds the electrodes' elevations, but not the ground between and beyond them.");
        }

        if (!holdsStacking && survey.Readings.Any(r => r.StackingError > 0))
        {
            notes.Add(
                $"{format} has no place for stacking errors, so quality control cannot filter the copy on them. "
                    + "The unified format keeps them."
            );
        }

        return notes;
    }
}
