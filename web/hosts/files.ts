// A site's data. Each file is a script that hands over its content, since a page on the disk may not fetch.
import type { Lesson, LessonTitle } from "../../src/experiments/lesson.js";
import type { Shelf } from "../../src/experiments/shelf.js";
import { type Examples, HostError } from "../api.js";

interface SiteFiles extends Shelf {
  readonly examples: Examples;
  readonly lessons: readonly LessonTitle[];
  readonly [name: `lesson-${string}`]: Lesson;
  /** The texts of scripts. The first leaves out what few visitors use. */
  readonly worker: string;
  readonly "whole-worker": string;
}

const loading = new Map<string, Promise<unknown>>();
const received = new Map<string, string>();
Object.assign(globalThis, { evalquoteReceives: (name: string, json: string) => received.set(name, json) });

/** This stamp is new each time that the site is written, so a cache cannot mix two editions. */
const edition = document.querySelector<HTMLMetaElement>("meta[name=style-nonce]")?.content;

export function load<Name extends keyof SiteFiles>(name: Name): Promise<SiteFiles[Name]> {
  const content =
    loading.get(name) ??
    new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src: `data/${name}.js?${edition}` });
      script.onload = script.onerror = () => {
        const json = received.get(name);
        received.delete(name);
        script.remove();
        if (json !== undefined) return resolve(JSON.parse(json));
        loading.delete(name);
        reject(new HostError(`the site's file data/${name}.js could not be loaded`));
      };
      document.head.append(script);
    });
  loading.set(name, content);
  return content as Promise<SiteFiles[Name]>;
}
