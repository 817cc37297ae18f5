// What this browser says that it can play. The server decides from this, because a browser that tries reports no missing sound.

// By Lada's names for them, as RFC 6381 spells them.
const pictures = {
  "h264": "avc1.640028",
  "h264-10": "avc1.6e0028",
  "hevc": "hvc1.1.6.L120.B0",
  "hevc-10": "hvc1.2.4.L120.B0",
  "vp8": "vp8",
  "vp9": "vp09.00.40.08",
  "vp9-10": "vp09.02.40.10",
  "av1": "av01.0.08M.08",
  "av1-10": "av01.0.08M.10",
};
const sounds = {
  "aac": "mp4a.40.2",
  "aac-he": "mp4a.40.5",
  "mp3": "mp3",
  "opus": "opus",
  "vorbis": "vorbis",
  "flac": "flac",
  "alac": "alac",
  "ac3": "ac-3",
  "eac3": "ec-3",
};
const containers = { mp4: "mp4", webm: "webm", matroska: "x-matroska", ogg: "ogg" };

// These hold only one format.
const plainFiles = {
  "mp3.mp3": "audio/mpeg",
  "flac.flac": "audio/flac",
  "aac.aac": "audio/aac",
  "aac.aac-he": "audio/aac",
  "wav.pcm": "audio/wav",
};

const formats = [
  ...Object.entries(pictures).map(([name, codec]) => ({ name, codec, family: "video" })),
  ...Object.entries(sounds).map(([name, codec]) => ({ name, codec, family: "audio" })),
];

/** @type {{ isTypeSupported(type: string): boolean } | undefined} An iPhone has only the second, and an old one neither. */
const mediaSource = Reflect.get(window, "MediaSource") ?? Reflect.get(window, "ManagedMediaSource");

/** False where the browser has to play HLS by itself. */
export const hasMediaSource = mediaSource !== undefined;

function listFiles() {
  const probe = document.createElement("video");
  const files = Object.entries(plainFiles).filter(([, type]) => probe.canPlayType(type)).map(([name]) => name);
  for (const [container, subtype] of Object.entries(containers)) {
    const known = formats.filter(({ codec, family }) => probe.canPlayType(`${family}/${subtype}; codecs="${codec}"`) === "probably");
    files.push(...known.map(({ name }) => `${container}.${name}`));
  }
  return files;
}

function listStreamed() {
  return formats.filter(({ codec, family }) => mediaSource?.isTypeSupported(`${family}/mp4; codecs="${codec}"`)).map(({ name }) => name);
}

// A phone would interrupt other apps' sound for this question, and has two loudspeakers anyway.
function countLoudspeakers() {
  if (matchMedia("(pointer: coarse)").matches || typeof AudioContext === "undefined") {
    return 2;
  }
  const context = new AudioContext();
  const count = context.destination.maxChannelCount;
  void context.close();
  return count;
}

/** @type {Record<string, string> | undefined} */
let known;

/** The parameters for a plan. */
export function abilities() {
  known ??= {
    files: listFiles().join(","),
    codecs: listStreamed().join(","),
    hdr: matchMedia("(dynamic-range: high)").matches ? "1" : "",
    channels: `${countLoudspeakers()}`,
  };
  return known;
}
