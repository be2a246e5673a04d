export const PROCESS_ROLES = ['all', 'pages', 'desks'] as const

/** What one process of a tower does: serve pages, run desks and the background loops, or both. */
export type ProcessRole = (typeof PROCESS_ROLES)[number]
