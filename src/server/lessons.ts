// The course: the list of its lessons, and each lesson. They are read when they are asked for.
import { Router } from "express";
import { readLessons } from "../host/lessons.js";

export function lessonRoutes(folder: string | undefined): Router {
  if (folder !== undefined) readLessons(folder); // or refuses it before the server starts
  return Router()
    .get("/lessons", (_, response) => {
      response.json(readLessons(folder).map(({ name, title }) => ({ name, title })));
    })
    .get("/lessons/:name", (request, response) => {
      const lesson = readLessons(folder).find(({ name }) => name === request.params.name);
      if (lesson) response.json(lesson);
      else response.status(404).json({ error: "there is no lesson of this name" });
    });
}
