// The page as `evalquote serve` gives it.
import { start } from "./app.js";
import { server } from "./hosts/server.js";

start(server);
