import { render } from "preact";
import { Session } from "./session/session.js";
import { WorkStore } from "./session/work-store.js";
import { Page } from "./views/page.js";
import { examplesIn } from "./work/examples.js";

/** The texts of the folder `examples` as JSON, which the build puts here. */
declare const EXAMPLE_FILES: string;

const store = new WorkStore(examplesIn(JSON.parse(EXAMPLE_FILES)));
const session = new Session(store);
await store.start();
session.start();
document.body.replaceChildren();
render(<Page session={session} />, document.body);
