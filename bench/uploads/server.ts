// Takes one upload of any size, reads it as a handler that copies it would, and answers with its size.
import { type BindOptions, File, RequestPart } from 'bindwell';
import { bind } from 'bindwell/express';
import express from 'express';
import { serveParent, serverSettings } from '../server-process.js';

const options = { ...serverSettings<BindOptions>(), limits: { fileBytes: Infinity } };

serveParent(
  express().post('/', bind({ video: RequestPart(File) }, options), async (_req, res) => {
    let size = 0;
    for await (const chunk of res.locals.args.video.stream()) size += chunk.length;
    res.json(size);
  }),
);
