// The part of highlight.js that Lada calls. The build serves the library beside the modules.
declare module "*highlight.min.js" {
  const highlighter: {
    getLanguage(name: string): object | undefined;
    highlight(code: string, options: { language: string; ignoreIllegals: boolean }): { value: string };
  };
  export default highlighter;
}
