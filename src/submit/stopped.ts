import { UserError } from "../support/errors.js";

/** The command was used rightly, but the extension is not fit to be sent. It exits with 1. */
export class Stopped extends UserError {}
