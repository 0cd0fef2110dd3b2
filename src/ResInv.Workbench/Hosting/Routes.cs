using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Workbench.Editing;
using ResInv.Workbench.Live;
using ResInv.Workbench.Views;
using ResInv.Workflows.Projects;

namespace ResInv.Workbench.Hosting;

/// <summary>Answers the requests that the <see cref="Gate"/> has let in. A refusal is JSON with an <c>error</c> for the user.</summary>
internal sealed class Routes(Session session, string token, CancellationToken stopping)
{
    public async Task Answer(HttpContext context, string route)
    {
        using IDisposable scope = session.Enter();
        try
        {
            await Dispatch(context, route);
        }
        catch (Exception e) when (e is not OperationCanceledException && !context.Response.HasStarted)
        {
            context.Response.StatusCode = e switch
            {
                BadHttpRequestException bad => bad.StatusCode,
                StaleEditException => StatusCodes.Status409Conflict,
                JsonException => StatusCodes.Status400BadRequest,
                InvalidInputException => StatusCodes.Status422UnprocessableEntity,
                _ => StatusCodes.Status500InternalServerError,
            };
            await Send(
                context,
                new JsonMap { ["error"] = session.Shorten(e is StaleEditException or JsonException ? e.Message : Fault.Of(e).Message) }
            );
        }
        catch (OperationCanceledException)
        {
            // The page has gone, or the server is stopping.
        }
    }

    private static Task Send(HttpContext context, JsonMap answer) =>
        Send(context, "application/json", Encoding.UTF8.GetBytes(Json.Write(answer, indented: false)));

    private static Task Send(HttpContext context, string type, byte[] bytes)
    {
        (context.Response.ContentType, context.Response.ContentLength) = (type, bytes.Length);
        return context.Response.Body.WriteAsync(bytes).AsTask();
    }

    private static async Task<JsonMap> Body(HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body);
        return Json.Parse(await reader.ReadToEndAsync(context.RequestAborted));
    }

    private async Task Dispatch(HttpContext context, string route)
    {
        JsonMap query = [];
        context.Request.Query.ToList().ForEach(pair => query[pair.Key] = pair.Value.ToString());
        string entry = query.Text("entry");
        await (
            (context.Request.Method, route) switch
            {
                ("GET", "events") => Stream(context, entry),
                ("GET", "state") => Send(context, session.State(entry)),
                ("GET", "readings") => Send(context, ReadingsView.Of(session, session.Current.Require(entry))),
                ("GET", "model") => Send(context, SectionView.Of(session, entry, query)),
                ("GET", "download") => Download(context, Downloads.Make(session, entry, query, context.RequestAborted)),
                ("GET", _) => Asset(context, route.Length == 0 ? "index.html" : route),
                ("PUT", "file") => Upload(context, query.Text("folder"), query.Text("name")),
                ("POST", "edit") => Send(context, session.Edit(await Body(context))),
                ("POST", "start" or "cancel") => Send(context, session.Steer(query.Text("job"), entry, start: route == "start")),
                _ => throw new BadHttpRequestException("there is no such request.", StatusCodes.Status405MethodNotAllowed),
            }
        );
    }

    private Task Asset(HttpContext context, string name)
    {
        using Stream resource = typeof(Routes).Assembly.GetManifestResourceStream(name)
            ?? throw new BadHttpRequestException("there is no such page.", StatusCodes.Status404NotFound);
        using var reader = new StreamReader(resource);
        string type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/javascript",
        };
        return Send(
            context,
            $"{type}; charset=utf-8",
            Encoding.UTF8.GetBytes(reader.ReadToEnd().Replace("%TOKEN%", token, StringComparison.Ordinal))
        );
    }

    // Always an attachment, so that a file in the folder can never run as the workbench's own page.
    private static Task Download(HttpContext context, (string Name, byte[] Bytes) file)
    {
        context.Response.Headers.ContentDisposition = $"attachment; filename*=UTF-8''{Uri.EscapeDataString(file.Name)}";
        return Send(context, "application/octet-stream", file.Bytes);
    }

    private async Task Upload(HttpContext context, string folder, string name)
    {
        Array.ForEach<string>(folder.Length > 0 ? [folder, name] : [name], Uploads.CheckName);
        if (context.Request.ContentLength > Uploads.MostBytes)
        {
            throw new BadHttpRequestException(Uploads.TooLarge(name), StatusCodes.Status413PayloadTooLarge);
        }

        context.Features.Get<IHttpMaxRequestBodySizeFeature>()!.MaxRequestBodySize = Uploads.MostBytes;
        using var content = new MemoryStream();
        await context.Request.Body.CopyToAsync(content, context.RequestAborted);
        await Send(context, new JsonMap { ["file"] = session.Keep(folder, name, content.ToArray()) });
    }

    /// <summary>
    /// Sends the state as a server-sent event whenever it changes. The entry is kept up to date for as long as the page listens.
    /// </summary>
    private async Task Stream(HttpContext context, string entry)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        using IDisposable watching = session.Watch(entry);
        context.Response.ContentType = "text/event-stream";
        while (true)
        {
            Task changed = session.Changed;
            await context.Response.WriteAsync($"data: {Json.Write(session.State(entry), indented: false)}\n\n", ended.Token);
            await context.Response.Body.FlushAsync(ended.Token);
            await changed.WaitAsync(ended.Token);
        }
    }
}
