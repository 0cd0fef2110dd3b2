using System.Globalization;
using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Workbench.Editing;
using ResInv.Workbench.Views;
using ResInv.Workflows;
using ResInv.Workflows.Projects;

namespace ResInv.Workbench.Live;

/// <summary>
/// One folder under the workbench. Its files are the only state that matters: this follows them, whoever changes them,
/// and keeps the results of the entries that pages show up to date.
/// </summary>
internal sealed class Session : IDisposable
{
    /// <summary>How often the files are looked at. Notifications of change are not reliable on network drives.</summary>
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(700);

    private readonly Lock _gate = new();
    private readonly Dictionary<string, EntryRun> _runs = [];
    private readonly History _history = new();
    private readonly BackgroundJob _report;
    private readonly Timer _timer;
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Snapshot _snapshot;
    private List<string> _files = [];
    private int _sequence;
    private bool _disposed;

    public Session(string folder)
    {
        (Folder, _report) = (folder, new BackgroundJob(Announce));
        using IDisposable scope = Enter();
        _snapshot = new Snapshot(folder);
        _timer = new Timer(_ => LookAgain(), null, Glance, Glance);
    }

    public string Folder { get; }

    /// <summary>Completes when there may be something new to show.</summary>
    public Task Changed => _changed.Task;

    /// <summary>The project as the files have it now.</summary>
    public Snapshot Current
    {
        get
        {
            lock (_gate)
            {
                return Refresh();
            }
        }
    }

    /// <summary>
    /// Until it is disposed, the calling work stays within the folder, and its messages read as those of <c>resinv run</c>.
    /// </summary>
    public IDisposable Enter()
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var fence = Fence.Around(Folder);
        IDisposable spelling = SettingName.SpellWith(Spell);
        return new Ending(() =>
        {
            spelling.Dispose();
            fence.Dispose();
            CultureInfo.CurrentCulture = culture;
        });
    }

    private static string Spell(SettingName name) => SettingTables.Spell(name, other => $"--{other.Name} {other.Value}".TrimEnd());

    public string Shorten(string message) => _snapshot.Shorten(message);

    public EntryRun? RunOf(string entry)
    {
        lock (_gate)
        {
            return _runs.GetValueOrDefault(entry);
        }
    }

    public JsonMap State(string entry)
    {
        lock (_gate)
        {
            Snapshot snapshot = Refresh();
            return StateView
                .Of(snapshot, snapshot.Find(entry), RunOf(entry), _files)
                .With(
                    new JsonMap
                    {
                        // An edit's answer and the stream of events may overtake each other.
                        ["sequence"] = ++_sequence,
                        ["canUndo"] = _history.CanUndo,
                        ["canRedo"] = _history.CanRedo,
                        ["report"] = _report.Describe(Shorten),
                    }
                );
        }
    }

    /// <summary>
    /// Keeps an entry up to date until the result is disposed. A run that has begun goes on, so a reload does not lose it.
    /// </summary>
    public IDisposable Watch(string entry)
    {
        lock (_gate)
        {
            EntryRun run = _runs.TryGetValue(entry, out EntryRun? known) ? known : _runs[entry] = new EntryRun(Announce);
            run.Watchers++;
            ListFiles();
            Refresh();
            Steer();
            return new Ending(() =>
            {
                lock (_gate)
                {
                    run.Watchers--;
                }
            });
        }
    }

    /// <summary>Saves an edit, if it was made on the files as they are now, and starts what it puts out of date.</summary>
    /// <exception cref="StaleEditException">They have changed since the page saw them.</exception>
    public JsonMap Edit(JsonMap edit)
    {
        lock (_gate)
        {
            if (Refresh().Revision != edit.Text("revision"))
            {
                throw new StaleEditException(
                    "The project was changed elsewhere, so your last change was not saved. The page now shows the files as they are."
                );
            }

            JsonMap answer = [];
            if (edit.Text("op") is "undo" or "redo")
            {
                (edit.Text("op") == "undo" ? _history.Undo : (Action)_history.Redo)();
            }
            else
            {
                var draft = new Draft(_snapshot.File);
                answer = ProjectEdits.Apply(draft, _snapshot, edit);
                _history.Record(draft.Save());
            }

            Refresh(always: true);
            ListFiles();
            return answer.With(new JsonMap { ["state"] = State(edit.Text("entry")) });
        }
    }

    /// <summary>Keeps an uploaded file, and returns its name in the folder.</summary>
    public string Keep(string subfolder, string name, byte[] content)
    {
        lock (_gate)
        {
            string kept = Uploads.Keep(_snapshot.PathOf(subfolder), name, content);
            ListFiles();
            return subfolder.Length > 0 ? $"{subfolder}/{kept}" : kept;
        }
    }

    /// <summary>Starts or cancels the site's report, or else an entry's run.</summary>
    public JsonMap Steer(string job, string entry, bool start)
    {
        lock (_gate)
        {
            Snapshot snapshot = Refresh();
            if (!start)
            {
                (job == "report" ? _report : RunOf(entry)?.Job)?.Cancel();
            }
            else if (job == "report")
            {
                _report.Start("report", run =>
                {
                    EntryRun.CheckResults(snapshot.Project?.Output ?? throw new InvalidInputException("the project lists no data."));
                    var whole = new ProjectJob(snapshot.File) { CommandLine = ["resinv", "run", ProjectFile.UsualName] };
                    whole.Run(null, run, run.Cancellation);
                });
            }
            else
            {
                RunOf(entry)?.Start(snapshot, snapshot.Require(entry));
            }

            return [];
        }
    }

    public void Dispose()
    {
        BackgroundJob[] jobs;
        lock (_gate)
        {
            (_disposed, jobs) = (true, [_report, .. _runs.Values.Select(run => run.Job)]);
        }

        _timer.Dispose();
        Array.ForEach(jobs, job => job.Cancel());
        Array.ForEach(jobs, job => job.Wait());
    }

    private void Announce() => Interlocked.Exchange(ref _changed, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();

    private void LookAgain()
    {
        using IDisposable scope = Enter();
        lock (_gate)
        {
            if (!_disposed && _runs.Values.Any(run => run.Watchers > 0))
            {
                ListFiles();
                Refresh();
            }
        }
    }

    private void ListFiles()
    {
        List<string> files = FolderListing.Of(_snapshot);
        if (!files.SequenceEqual(_files))
        {
            _files = files;
            Announce();
        }
    }

    private Snapshot Refresh(bool always = false)
    {
        if ((always || _snapshot.MayBeOutOfDate) && new Snapshot(Folder) is var fresh && (always || fresh.Revision != _snapshot.Revision))
        {
            if (fresh.Revision != _snapshot.Revision)
            {
                _report.Reset();
            }

            _snapshot = fresh;
            Steer();
            Announce();
        }

        return _snapshot;
    }

    /// <summary>Cancels every run of an older revision, and starts those that a page shows.</summary>
    private void Steer()
    {
        foreach ((string name, EntryRun run) in _runs.Where(run => run.Value.Revision != _snapshot.Revision))
        {
            if (run.Watchers > 0 && !_disposed && _snapshot.Find(name) is { } entry)
            {
                run.Start(_snapshot, entry);
            }
            else
            {
                run.Stop();
            }
        }
    }

    private sealed class Ending(Action end) : IDisposable
    {
        public void Dispose() => end();
    }
}
