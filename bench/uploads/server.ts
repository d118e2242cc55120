// Takes one upload of any size, and answers with that size.
import { type BindOptions, File, RequestPart } from 'bindwell';
import { bind } from 'bindwell/express';
import express from 'express';
import { serveParent, serverSettings } from '../server-process.js';

const options = { ...serverSettings<BindOptions>(), limits: { fileBytes: Infinity } };

serveParent(
  express().post(
    '/',
    bind({ video: RequestPart(File) }, options),
    (_req, res) => void res.json(res.locals.args.video.size),
  ),
);
