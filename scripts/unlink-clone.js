/**
 * Ends `npm run prepare`. To prepare a Git URL, npm runs `npm install` in a temporary clone. Under
 * `-g` that command is global too, and so puts a link to the clone where the package is about to be
 * unpacked. The clone is then deleted, and the installation with it. This gives the place back.
 */
import { mkdirSync, realpathSync, lstatSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import process from "node:process";

const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerInstall } = process.env;
const clone = process.cwd();
if (prefix && !isInnerInstall && basename(clone).startsWith("git-clone")) {
  const place = join(prefix, "lib", "node_modules", "gominic");
  const isLink = lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink && realpathSync(place) === clone) {
    unlinkSync(place);
    mkdirSync(place);
  }
}
