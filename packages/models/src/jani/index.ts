export { isJani, JaniFile } from "./file.js";
export { janiLines } from "./write.js";
