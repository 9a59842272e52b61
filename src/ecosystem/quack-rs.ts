/** From this version on, quack-rs catches panics and needs `panic = "unwind"`. Before it, it needs `"abort"`. */
export const QUACK_RS_UNWINDS_SINCE = "0.16.0";

/** From this version on, quack-rs does not compile under `panic = "abort"`. */
export const QUACK_RS_REFUSES_ABORT_SINCE = "0.20.0";
