export { Chain, Workspace, type WorkspaceOptions } from "./kernels/index.js";
