#!/usr/bin/env node
const args = process.argv.slice(2);
if (!require("../dist/start.cjs").startQuickly(args)) import("../dist/cli.js").then(({ launch }) => launch(args));
