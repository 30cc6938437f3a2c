export { Product } from "./product.js";
export { progressionOf } from "./progression.js";
export { Tableau } from "./tableau.js";
