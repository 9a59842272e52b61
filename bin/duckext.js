#!/usr/bin/env node
import("../dist/cli.js").then(({ launch }) => launch(process.argv.slice(2)));
