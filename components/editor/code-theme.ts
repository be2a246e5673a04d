import { HighlightStyle, syntaxHighlighting } from '@codemirror/language'
import type { Extension } from '@codemirror/state'
import { EditorView } from '@codemirror/view'
import { tags } from '@lezer/highlight'

const colour = (name: string): string => `var(--color-${name})`
const tint = (name: string, percent: number): string => `color-mix(in srgb, ${colour(name)} ${percent}%, transparent)`
/** The charts' colours are for lines, and too faint for text until some ink is mixed in. */
const series = (index: number): string => `color-mix(in srgb, var(--series-${index}) 68%, ${colour('ink')})`

const chrome = EditorView.theme({
  '&': { height: '100%', color: colour('ink'), fontSize: '0.8125rem' },
  '&.cm-focused': { outline: `1px solid ${tint('accent', 60)}`, outlineOffset: '-1px' },
  '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '1.6' },
  '.cm-content': { padding: '0.5rem 0' },
  '.cm-cursor': { borderLeftColor: colour('ink') },
  '.cm-gutters': { background: colour('panel'), color: colour('faint'), border: 'none' },
  '.cm-activeLine, .cm-activeLineGutter': { background: tint('ink', 4) },
  '.cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground': {
    background: tint('accent', 25),
  },
  '.cm-selectionMatch, .cm-searchMatch, &.cm-focused .cm-matchingBracket': { background: tint('accent', 16) },
  '.cm-tooltip, .cm-panels': { background: colour('raised'), color: colour('ink'), borderColor: colour('edge') },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: tint('accent', 25), color: colour('ink') },
  '.cm-textfield, .cm-button, .cm-foldPlaceholder': {
    background: colour('panel'),
    color: colour('soft'),
    borderColor: colour('edge'),
  },
  '.cm-diagnostic-warning': { borderLeftColor: colour('warn') },
  '.cm-lintRange-warning': { backgroundColor: tint('warn', 16) },
})

const syntax = HighlightStyle.define([
  { tag: tags.comment, color: colour('faint') },
  { tag: tags.keyword, color: series(0) },
  { tag: [tags.string, tags.regexp], color: series(1) },
  { tag: [tags.number, tags.bool, tags.null], color: series(2) },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], color: colour('accent') },
  { tag: tags.typeName, color: series(3) },
  { tag: [tags.operator, tags.punctuation], color: colour('soft') },
])

/** In the page's own colours, so that it follows the theme. */
export const CODE_THEME: Extension = [chrome, syntaxHighlighting(syntax)]
