#!/usr/bin/env node
import("../dist/cli.js").then(({ launchCreate }) => launchCreate(process.argv.slice(2)));
