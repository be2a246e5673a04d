// npm's hooks around packing. `dist/` is what an installed package runs, and exists only while npm packs it.
import { rmSync } from 'node:fs'
import { stagePackage } from './pack/stage.mjs'
import { launch } from './setup/launch.mjs'
import { inRoot } from './setup/project.mjs'

const { npm_lifecycle_event: hook, _PACOTE_NO_PREPARE_: cloneOf } = process.env

if (hook === 'postpack') rmSync(inRoot('dist'), { recursive: true, force: true })
// For a git URL npm runs only `prepare`, in a clone that it marks so. It also runs it after `npm ci`, which needs no build.
else if (hook !== 'prepare' || cloneOf) launch(stagePackage)
