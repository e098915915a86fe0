#!/usr/bin/env node
// Starts the bundled command.
import { launch } from "../host/bytecode.js";

export const saveBytecode = launch("command");
