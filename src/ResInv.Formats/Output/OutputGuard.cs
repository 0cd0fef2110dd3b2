using ResInv.Core;

namespace ResInv.Formats.Output;

/// <summary>
/// Keeps a job from replacing what it reads. While a guard is open, every reader tells it of its file, and
/// <see cref="AtomicFile"/> and <see cref="OutputFolder"/> ask it before they write. It follows the work to other threads.
/// </summary>
/// <example><code>
/// using var guard = OutputGuard.Begin(Warn);
/// Survey survey = SurveyFile.Read(input);
/// AtomicFile.CheckWritable(output);   // throws if that is the input, under any name
/// </code></example>
internal sealed class OutputGuard : IDisposable
{
    private static readonly AsyncLocal<OutputGuard?> Current = new();

    private readonly OutputGuard? _outer;
    private readonly Action<string> _warn;
    private readonly Ledger _ledger;

    private OutputGuard(Action<string> warn) => (_outer, _warn, _ledger) = (Current.Value, warn, Current.Value?._ledger ?? new Ledger());

    /// <summary>Opens a guard until it is disposed. One inside another, as for a project's steps, shares its inputs.</summary>
    /// <param name="warn">Told of each file that was kept under another name, or whose text may be garbled.</param>
    public static OutputGuard Begin(Action<string> warn) => Current.Value = new OutputGuard(warn);

    /// <summary>Records an input. Every reader that opens a file calls this.</summary>
    public static void Reads(string path)
    {
        Fence.Check(path);
        Current.Value?._ledger.Add(path);
    }

    /// <summary>Refuses to go on if this path leads to an input.</summary>
    /// <exception cref="InvalidInputException">It does.</exception>
    public static void RefuseInput(string path)
    {
        Fence.Check(path);
        if (Current.Value?._ledger.InputAt(path) is { } input)
        {
            string alias = input == Path.GetFullPath(path) ? "an input" : $"the same file as the input {input}";
            throw new InvalidInputException($"this is {alias}, and the output would replace it. Write the output somewhere else.", path);
        }
    }

    /// <summary>Gives a warning about a file to whoever opened the guard, once.</summary>
    public static void Warn(string text)
    {
        if (Current.Value is { } guard && guard._ledger.IsNews(text))
        {
            guard._warn(text);
        }
    }

    public void Dispose() => Current.Value = _outer;

    private sealed class Ledger
    {
        private readonly Lock _lock = new();
        private readonly HashSet<string> _paths = [],
            _said = [];
        private readonly Queue<string> _unidentified = [];
        private readonly Dictionary<string, string> _byIdentity = [];

        public void Add(string path)
        {
            lock (_lock)
            {
                if (File.Exists(path) && Path.GetFullPath(path) is var full && _paths.Add(full))
                {
                    _unidentified.Enqueue(full);
                }
            }
        }

        public string? InputAt(string path)
        {
            if (!File.Exists(path))
            {
                return null;
            }

            lock (_lock)
            {
                if (_paths.TryGetValue(Path.GetFullPath(path), out string? named))
                {
                    return named;
                }

                while (_unidentified.TryDequeue(out string? next))
                {
                    _byIdentity[FileIdentity.Of(next)] = next;
                }

                // A deleted file's number may have passed to a new one.
                string identity = FileIdentity.Of(path);
                return _byIdentity.TryGetValue(identity, out string? input) && FileIdentity.Of(input) == identity ? input : null;
            }
        }

        public bool IsNews(string text)
        {
            lock (_lock)
            {
                return _said.Add(text);
            }
        }
    }
}
