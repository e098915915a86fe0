// The page as `evalquote site` writes it.
import { keepInFragment } from "./address.js";
import { start } from "./app.js";
import { browser } from "./hosts/browser.js";

keepInFragment();
start(browser);
