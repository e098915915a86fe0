import { render } from "preact";
import { followLinks, restoreScrolling } from "./address.js";
import { App } from "./app.js";

followLinks();
restoreScrolling();
render(<App />, document.body);
