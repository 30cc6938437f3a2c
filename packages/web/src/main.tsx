import { render } from "preact";
import { Desk } from "./session/desk.js";
import { Session } from "./session/session.js";
import { Page } from "./views/page.js";
import { examplesIn } from "./work/examples.js";

/** The texts of the folder `examples` as JSON, which the build puts here. */
declare const EXAMPLE_FILES: string;

const desk = new Desk(examplesIn(JSON.parse(EXAMPLE_FILES)));
const session = new Session(desk);
await desk.start();
session.start();
document.body.replaceChildren();
render(<Page session={session} />, document.body);
