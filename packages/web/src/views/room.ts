/** The width in pixels that an answer has at present. */
export const answerWidth = (): number => document.getElementById("answer-panel")?.clientWidth ?? innerWidth;
