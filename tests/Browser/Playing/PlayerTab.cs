using System.Text.Json;
using Lada.Tests.Library.Playback.Streaming;
using Microsoft.Playwright;

namespace Lada.Tests.Browser.Playing;

/// <summary>The player in a tab of either browser, with one of the <see cref="MarkedFilms"/> in it.</summary>
internal sealed class PlayerTab(Func<string, Task> open, Func<string, Task<JsonElement>> evaluate)
{
    private const string Video = "document.querySelector('lada-player video')";

    // The loudest pitch is noted whenever there is one.
    private const string Listen =
        $$"""
        (() => {
          const context = new AudioContext();
          const analyser = new AnalyserNode(context, { fftSize: 4096, smoothingTimeConstant: 0 });
          context.createMediaElementSource({{Video}}).connect(analyser).connect(context.destination);
          const levels = new Float32Array(analyser.frequencyBinCount);
          window.pitches = [];
          setInterval(() => {
            analyser.getFloatFrequencyData(levels);
            const loudest = Math.max(...levels);
            if (loudest > -45) {
              window.pitches.push((levels.indexOf(loudest) * context.sampleRate) / analyser.fftSize);
            }
          }, 20);

          window.buffers = [];
          const add = MediaSource.prototype.addSourceBuffer;
          MediaSource.prototype.addSourceBuffer = function (type) {
            window.buffers.push(add.call(this, type));
            return window.buffers.at(-1);
          };
        })()
        """;

    public static PlayerTab Of(IPage page) => new(
        url => page.GotoAsync(url),
        async script => JsonElement.Parse(await page.EvaluateAsync<string>($"async () => JSON.stringify((await ({script})) ?? null)")));

    public static PlayerTab Of(Firefox firefox) => new(firefox.GotoAsync, firefox.EvaluateAsync);

    /// <summary>Opens a page, and waits until its player knows how to play.</summary>
    public async Task OpenAsync(string url)
    {
        await open(url);
        await UntilAsync("document.querySelector('lada-player').dataset.method", "the player has its plan");
    }

    public Task LeaveAsync() => open("about:blank");

    public async Task<string?> MethodAsync() => (await evaluate("document.querySelector('lada-player').dataset.method")).GetString();

    public async Task PlayAsync()
    {
        await evaluate("document.querySelector('lada-player:not(.playing) .start')?.click()");
        await UntilAsync($"!{Video}.paused && {Video}.readyState > 2 && {Video}.played.length || {Video}.ended", "it plays");
    }

    public Task PauseAsync() => evaluate("document.querySelector('lada-player.playing .buttons [data-do=play]')?.click()");

    /// <summary>Lets go of the seek bar at that time.</summary>
    public async Task SeekAsync(double time)
    {
        await evaluate($"Object.assign(document.querySelector('.seek input'), {{ value: {time} }}).dispatchEvent(new Event('change'))");
        await UntilAsync($"!{Video}.seeking && {Video}.readyState > 1", $"it has reached {time}");
    }

    public async Task<double> TimeAsync() => (await evaluate($"{Video}.currentTime")).GetDouble();

    /// <summary>The first second that it has played.</summary>
    public async Task<double> StartAsync() => (await evaluate($"{Video}.played.start(0)")).GetDouble();

    public Task UntilPastAsync(double time) => UntilAsync($"{Video}.currentTime > {time}", $"it is past {time}");

    public Task UntilEndAsync() => UntilAsync($"{Video}.ended", "it has ended");

    /// <summary>The time that the bars in the picture tell.</summary>
    public async Task<double> ShownTimeAsync() => MarkedFilms.TimeOf(await RowAsync(0.25));

    /// <summary>The red in sixteen places across the picture, from 0 to 255.</summary>
    /// <param name="height">As a share of the picture's, from the top.</param>
    public async Task<int[]> RowAsync(double height)
    {
        var reds = await evaluate(
            $$"""
            (() => {
              const pen = Object.assign(document.createElement("canvas"), { width: 160, height: 100 }).getContext("2d");
              pen.drawImage({{Video}}, 0, 0, 160, 100);
              return Array.from({ length: 16 }, (_, bar) => pen.getImageData(10 * bar + 5, {{(int)(height * 100)}}, 1, 1).data[0]);
            })()
            """);
        return [.. reds.EnumerateArray().Select(red => red.GetInt32())];
    }

    public Task ListenAsync() => evaluate(Listen);

    /// <summary>The seconds whose beeps have been heard since the last call.</summary>
    public async Task<int[]> HeardAsync() =>
        [.. (await evaluate("window.pitches.splice(0)")).EnumerateArray()
            .Select(pitch => MarkedFilms.SecondOf(pitch.GetDouble())).Distinct()];

    /// <summary>By how many seconds the player has moved picture and sound against each other.</summary>
    public async Task<double> ShiftAsync() =>
        (await evaluate("(window.buffers[0]?.timestampOffset - window.buffers[1]?.timestampOffset) || 0")).GetDouble();

    /// <summary>A browser may report the end of a seek before it has drawn the frame.</summary>
    public async Task UntilItShowsAsync(double time, double tolerance)
    {
        var shown = double.NaN;
        try
        {
            await Wait.UntilAsync(async () => Math.Abs((shown = await ShownTimeAsync()) - time) < tolerance, "it shows the frame");
        }
        catch (TimeoutException)
        {
            Assert.Fail($"It shows {shown}, and not {time}.");
        }
    }

    private Task UntilAsync(string condition, string what) => Wait.UntilAsync(
        async () =>
        {
            var failure = await evaluate("document.querySelector('lada-player.failed .warning')?.textContent");
            Assert.Null(failure.GetString());
            return (await evaluate($"Boolean({condition})")).GetBoolean();
        },
        what);
}
