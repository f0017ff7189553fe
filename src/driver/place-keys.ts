/**
 * Keeps an edit that only moves lines from spreading. The basic key of a package leaves out the
 * lines and columns in its dependencies' export data. Its full key adds those that its compilation
 * looked at, which are mostly those of the functions that it inlines or instantiates.
 *
 * Which those are is known only afterwards, so the cache keeps the last list as a hint. Sound with
 * any list, because an entry is found only if the compilation that made it looked at just those
 * places and saw the same. A compilation now would take the same course.
 */
import { readFileSync } from "node:fs";
import { placesOf, type PlacesUsed, splitAtPlaces } from "../types/export/format.js";
import { type Cache, digestOf, type Entry } from "./cache.js";
import { attempt } from "./failure.js";

function parseHint(hint: string | undefined): PlacesUsed {
  const [digest, text] = hint?.split("\n") ?? [];
  return text && digest === digestOf(text) ? (JSON.parse(text) as PlacesUsed) : [];
}

/** For one program. */
export class PlaceKeys {
  private readonly entries = new Map<string, Entry>();
  private readonly places = new Map<string, Buffer>();

  constructor(private readonly cache: Cache) {}

  add(path: string, entry: Entry): void {
    this.entries.set(path, entry);
  }

  likelyKey(basicKey: string): string {
    return this.fullKey(basicKey, parseHint(this.cache.readHint(basicKey)));
  }

  keyAfterCompiling(basicKey: string, used: PlacesUsed): string {
    const text = JSON.stringify(used);
    if (used.length > 0) this.cache.writeHint(basicKey, `${digestOf(text)}\n${text}`);
    return this.fullKey(basicKey, used);
  }

  private fullKey(basicKey: string, used: PlacesUsed): string {
    if (used.length === 0) return basicKey;
    const seen = used.flatMap(([path, records]) => {
      const places = this.placesIn(path);
      return records.map((record) => placesOf(places, record));
    });
    return digestOf(basicKey + JSON.stringify(used), [Buffer.concat(seen)]);
  }

  private placesIn(path: string): Buffer {
    let places = this.places.get(path);
    if (!places) {
      const exportData = attempt(`cannot read package ${path} from the build cache`, () =>
        readFileSync(this.entries.get(path)?.exportPath ?? ""),
      );
      this.places.set(path, (places = splitAtPlaces(exportData)[1]));
    }
    return places;
  }
}
