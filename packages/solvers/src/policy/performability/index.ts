export { autoPerformability, type RewardSubject } from "./auto.js";
