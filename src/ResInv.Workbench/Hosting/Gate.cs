using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace ResInv.Workbench.Hosting;

/// <summary>
/// Lets in only the workbench's own page. The token travels in the address, not in a cookie, which a browser would also
/// hand to every other server on this machine: the page is <c>/?token=T</c>, and all else lies below <c>/T/</c>.
/// </summary>
internal sealed class Gate(string token)
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'self'; "
        + "form-action 'none'; frame-ancestors 'none'";

    /// <summary>The route that the request may have, which is empty for the page; null if it has been refused.</summary>
    public string? Admit(HttpContext context)
    {
        (HttpRequest request, IHeaderDictionary headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        string[] parts = (request.Path.Value ?? "").Split('/', 3);
        (string given, string route) =
            parts is [_, string first, string rest] ? (first, rest)
            : parts is [_, ""] ? (request.Query["token"].ToString(), "")
            : ("", "");
        if (IsOwnHost(context) && IsOwnOrigin(request) && IsToken(given))
        {
            return route;
        }

        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        context.Response.ContentType = "text/plain";
        context.Response.BodyWriter.Write("Open the whole address that 'resinv serve' printed.\n"u8);
        return null;
    }

    // A hostile name can be made to resolve to loopback, but the browser still sends that name.
    private static bool IsOwnHost(HttpContext context) =>
        context.Request.Host is { Host: "127.0.0.1" or "localhost" } host && (host.Port ?? 80) == context.Connection.LocalPort;

    // Browsers send an origin with every request that can change something.
    private static bool IsOwnOrigin(HttpRequest request) =>
        request.Headers.Origin.Count == 0 ? HttpMethods.IsGet(request.Method) : request.Headers.Origin == $"http://{request.Host}";

    private bool IsToken(string given) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(token));
}
