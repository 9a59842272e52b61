import { UserError } from "../support/errors.js";

const SETTINGS = {
  npm: "`npm config get registry`",
  pip: "`pip config list`",
  cargo: "cargo's config.toml",
};

/** The first that matches an installer's output names the cause. */
const CAUSES: readonly [pattern: RegExp, cause: string][] = [
  [/\bECONNREFUSED\b|Connection refused|actively refused|Couldn't connect to server/i, "the connection was refused"],
  [
    /\bENOTFOUND\b|\bEAI_AGAIN\b|name resolution|Name or service not known|nodename nor servname|getaddrinfo failed|resolve host/,
    "its name was not found",
  ],
  [/\bETIMEDOUT\b|ERR_SOCKET_TIMEOUT|TimeoutError|network timeout|Timeout was reached/, "it did not answer in time"],
  [
    /CERTIFICATE_VERIFY_FAILED|SELF_SIGNED_CERT|UNABLE_TO_(?:GET|VERIFY)_|CERT_HAS_EXPIRED/,
    "its certificate is not trusted",
  ],
  [/\bE5\d\d\b|too many 5\d\d error responses/, "it answered with a server error"],
  [/\bENOTCACHED\b/, "it is set to work offline"],
  [/\bE(?:CONNRESET|NETUNREACH|HOSTUNREACH)\b|after connection broken|spurious network error/, "the connection failed"],
];

/** No other way of building or testing gets round this, so it is never a reason to fall back to one. */
export class IndexUnreachable extends UserError {}

/** Throws if the output of a failed install shows that the package index was not reached. */
export function refuseUnreachable(installer: keyof typeof SETTINGS, wanted: string, output: string): void {
  const [, cause] = CAUSES.find(([pattern]) => pattern.test(output)) ?? [];
  if (!cause) return;
  throw new IndexUnreachable(
    `${installer} cannot reach its package index to install ${wanted}: ${cause}.`,
    `Only the first use needs the network. Check the connection, any proxy and ${SETTINGS[installer]}, then try again.`,
  );
}
