// The API's JSON, as far as the console reads it. /api/v1/openapi.json has the meaning of each key.

/**
 * @template T
 * @typedef {{items: T[], next: string | null}} List
 */

/** @typedef {'viewer' | 'operator' | 'administrator'} Role */
/** @typedef {{name: string | null, role: Role | null, 'csrf-token': string | null, local: boolean, oidc: boolean, method: string | null, expires: string | null}} Session */
/** @typedef {{'tile-url': string | null, 'tile-attribution': string, domain: string, role: string, node: string | null}} Site */
/** @typedef {{name: string, role: Role, created: string}} Account */

/**
 * @typedef {{time?: string, kind: string, call?: string | null, user?: string | null, group?: string | null,
 *   details?: Record<string, unknown>}} ServerEvent
 */

/** @typedef {{group: string, state: string, initiator: string, users: string[], since: string, deadline: string | null}} Emergency */
/**
 * @typedef {{group: string, user: string, organisation: string, since: string,
 *   location: {latitude: number | null, longitude: number | null} | null}} Alert
 */
/**
 * @typedef {{id: string, since: string, detail: string, severity: string, title: string, remedy: string,
 *   node: string | null}} Alarm
 */
/** @typedef {{name: string, self: boolean, sip: string, state: string, database: string, groups: number}} ClusterNode */
/** @typedef {{kind: string, uri: string, state: string, since: string | null, node: string | null}} Link */
/**
 * @typedef {{time: string} &
 *   Record<'calls' | 'calls-started' | 'set-up-p50-ms' | 'set-up-p99-ms' | 'grant-p50-ms' | 'grant-p99-ms', number | null>} Sample
 */
/** @typedef {{'interval-seconds': number, clients: number, calls: number, users: number, groups: number, samples: Sample[]}} Statistics */

/**
 * @typedef {{received: number, lost: number, 'loss-percent': number, 'jitter-ms': number, sent: number,
 *   'reported-loss-percent': number | null, 'reported-jitter-ms': number | null}} Media
 */
/**
 * @typedef {{user: string, client: string | null, invited: boolean, joined: string | null, left: string | null,
 *   status: number | null, reason: string, media?: Media | null}} Leg
 */
/** @typedef {{user: string, priority: number, started: string, ended: string | null, end: string | null}} Burst */
/**
 * @typedef {{id: string, state: string, group: string | null, type: string, broadcast: boolean, initiator: string,
 *   talkers: string[], priority: string | null, started: string, ended: string | null, 'end-reason': string | null,
 *   legs: Leg[]}} Call
 */
/** @typedef {Call & {queue: {user: string, priority: number, since: string}[], bursts: Burst[], detail: boolean}} CallDetail */

/** @typedef {{id: string, label: string, user: string | null, address: string, server: boolean}} Party */
/** @typedef {{time: string, from: string, to: string, protocol: string, label: string, failure: boolean, text: string}} Message */
/** @typedef {{id: string, truncated: boolean, parties: Party[], messages: Message[]}} Trace */
/**
 * @typedef {{id: string, time: string, user: string | null, group: string | null, call: string | null,
 *   source: string | null, request: string, status: number | null, warning: string | number | null, cause: string,
 *   remedy: string, trace: string | null}} Refusal
 */

/**
 * @typedef {{id: string, 'public-identity': string, direct: boolean, since: string, 'registered-until': string | null,
 *   'answer-mode': string | null, affiliations: string[]}} Client
 */
/** @typedef {{id: string, name: string, organisation: string, clients: Client[], affiliations: string[]}} User */
/**
 * @typedef {User & {groups: {id: string, name: string, affiliated: boolean}[], aliases: string[],
 *   sessions: {id: string, client: string, state: string}[]}} UserState
 */
/** @typedef {{id: string, name: string, type: string, disabled?: boolean, 'member-count': number, 'affiliated-count': number}} Group */
/** @typedef {{id: string, name: string, members: {id: string, name: string, clients: string[]}[]}} GroupState */
/** @typedef {{id: string, name: string, users: string[], holders: string[], 'max-activations': number}} Alias */
/** @typedef {Record<string, unknown>} Entry A user, group or member in the provisioning format. */

/** @typedef {{latitude: number, longitude: number, altitude: number | null, accuracy: number | null, received: string}} Position */
/** @typedef {{client: string | null, received: string, emergency: boolean, cell: string | null, position: Position | null}} LastLocation */

/**
 * @typedef {{id: string, time: string, action: string, group: string | null, user: string, peer: string | null,
 *   cause: string, actor: string | null}} AuditEntry
 */
/**
 * @typedef {{id: string, time: string, actor: string | null, role: string | null, source: string, action: string,
 *   target: string, status: number, detail: string}} Change
 */

/**
 * @typedef {{id: string, name: string, 'dry-run': boolean, state: string, progress: number, error: string | null,
 *   warnings: string[], summary: Record<string, {added: number, changed: number, unchanged: number}> | null}} Import
 */
/**
 * @typedef {{kind: string, id: string, change: string,
 *   fields: {name: string, before: string | null, after: string | null}[]}} Difference
 */

export {};
