// The parts of hls.js and JASSUB that Lada calls. The build serves the libraries beside the modules.
declare module "*hls.min.js" {
  export interface Fragment {
    type: string;
  }

  export interface ErrorData {
    type: string;
    details: string;
    fatal: boolean;
    frag?: Fragment;
    response?: { code?: number };
    networkDetails?: XMLHttpRequest | null;
  }

  export default class Hls {
    constructor(settings: object);
    on(event: "hlsError", listener: (event: string, error: ErrorData) => void): void;
    on(event: "hlsFragBuffered", listener: (event: string, data: { frag: Fragment }) => void): void;
    loadSource(url: string): void;
    attachMedia(media: HTMLMediaElement): void;
    startLoad(position: number, skipsSeek: boolean): void;
    stopLoad(): void;
    destroy(): void;
  }
}

declare module "*jassub.es.js" {
  export default class Jassub extends EventTarget {
    constructor(settings: object);
    destroy(): void;
  }
}
