using System.Diagnostics;
using Microsoft.AspNetCore.Http;

namespace Lada.Tests.Features.Git;

/// <summary>A checkout, made with the real git.</summary>
internal sealed class WorkTree(string root)
{
    public string Root => root;

    public TestArchive Files { get; } = new(root);

    public static async Task<string> RunAsync(params string[] arguments) => (await Shell.RunAsync(
    [
        "env", "GIT_CONFIG_GLOBAL=/dev/null", "no_proxy=127.0.0.1", "git", "-c", "user.name=Test", "-c", "user.email=test@example.org",
        "-c", "init.defaultBranch=main", .. arguments,
    ])).Trim();

    public static async Task<WorkTree> InitAsync(string root, params string[] options)
    {
        await RunAsync(["init", "-q", .. options, root]);
        return new WorkTree(root);
    }

    public Task<string> GitAsync(params string[] arguments) => RunAsync(["-C", root, .. arguments]);

    /// <returns>The commit's id.</returns>
    public async Task<string> CommitAsync(string message, params (string Path, string Text)[] files)
    {
        Array.ForEach(files, file => Files.Write(file.Path, file.Text));
        await GitAsync("add", "-A");
        await GitAsync("commit", "-q", "--allow-empty", "-m", message);
        return await GitAsync("rev-parse", "HEAD");
    }
}

/// <summary>Serves the repositories below a folder through git's own http-backend.</summary>
internal sealed class Forge(string root) : LoopbackSite
{
    public string? Login { get; init; }

    protected override async Task OtherwiseAsync(HttpContext http)
    {
        if (Login is not null
            && http.Request.Headers.Authorization != $"Basic {Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes(Login))}")
        {
            await Status(401, ("WWW-Authenticate", "Basic realm=\"git\""))(http);
            return;
        }

        using var backend = Process.Start(new ProcessStartInfo("git", ["http-backend"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["GIT_PROJECT_ROOT"] = root,
                ["GIT_HTTP_EXPORT_ALL"] = "1",
                ["PATH_INFO"] = http.Request.Path.Value,
                ["QUERY_STRING"] = http.Request.QueryString.Value?.TrimStart('?'),
                ["REQUEST_METHOD"] = http.Request.Method,
                ["CONTENT_TYPE"] = http.Request.ContentType,
                ["HTTP_CONTENT_ENCODING"] = http.Request.Headers.ContentEncoding,
                ["GIT_PROTOCOL"] = http.Request.Headers["Git-Protocol"],
            },
        })!;
        await http.Request.Body.CopyToAsync(backend.StandardInput.BaseStream);
        backend.StandardInput.Close();
        using var output = new MemoryStream();
        await backend.StandardOutput.BaseStream.CopyToAsync(output);
        var answer = output.ToArray();
        var end = answer.AsSpan().IndexOf("\r\n\r\n"u8);
        var headers = System.Text.Encoding.ASCII.GetString(answer, 0, end).Split("\r\n").Select(line => line.Split(": ", 2))
            .ToDictionary(header => header[0], header => header[1]);
        http.Response.StatusCode = headers.ContainsKey("Status") ? 404 : 200;
        http.Response.ContentType = headers.GetValueOrDefault("Content-Type");
        await http.Response.Body.WriteAsync(answer.AsMemory(end + 4));
    }
}
