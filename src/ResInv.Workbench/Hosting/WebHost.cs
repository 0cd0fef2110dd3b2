using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ResInv.Workbench.Live;

namespace ResInv.Workbench.Hosting;

/// <summary>Kestrel, on loopback. The builder is the empty one, so that no variable or settings file can add another address.</summary>
internal static class WebHost
{
    /// <summary>An edit of ten thousand readings takes 60 kB. Uploads have their own limit.</summary>
    private const int MostRequestBytes = 4 << 20;

    public static (int Port, Action Stop) Start(Session session, string token, int port)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, port);
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = MostRequestBytes;
            });

        WebApplication app = builder.Build();
        var routes = new Routes(session, token, app.Lifetime.ApplicationStopping);
        var gate = new Gate(token);
        app.Run(context => gate.Admit(context) is { } route ? routes.Answer(context, route) : Task.CompletedTask);
        app.StartAsync().GetAwaiter().GetResult();
        return (new Uri(app.Urls.Single()).Port, Stop);

        void Stop()
        {
            app.StopAsync().GetAwaiter().GetResult();
            app.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    /// <summary>Leaves Ctrl-C and other signals to the program that started the server.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
