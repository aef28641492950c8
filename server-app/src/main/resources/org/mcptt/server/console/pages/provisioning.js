// Import, always by way of a dry run, and export.
/** @import { Page, Route } from '../core/route.js' */
/** @import { Difference, Import, List } from '../core/types.js' */
import { API, asError, may, path, send, tryGet, withQuery } from '../core/api.js';
import { h } from '../core/dom.js';
import { here, redraw } from '../core/route.js';
import { counted, number } from '../core/time.js';
import { badge, button, download, heading, loaded, muted, notice, panel, words } from '../parts/basics.js';
import { ask, submitButton } from '../parts/dialogs.js';
import { PAGE_SIZE, pager, table } from '../parts/lists.js';

const FORMATS = { yaml: 'YAML', json: 'JSON', csv: 'CSV of users', xml: '3GPP documents (ZIP)' };

/** @type {(route: Route) => Page} */
export function provisioningPage({ query }) {
  let working = false;
  /** @type {HTMLElement | null} */
  let uploadNote = null;

  /** @param {Event} event */
  async function upload(event) {
    event.preventDefault();
    const file = new FormData(/** @type {HTMLFormElement} */ (event.currentTarget)).get('file');
    if (file instanceof File) {
      uploadNote = notice('info', `Sending ${file.name}…`);
      redraw();
      try {
        const response = await send('POST', withQuery('imports', { 'dry-run': 'true', name: file.name }), file);
        show(await response.json());
      } catch (failure) {
        uploadNote = notice('bad', asError(failure).message);
        redraw();
      }
    }
  }

  return {
    title: 'Import and export',
    concerns: ({ kind }) => kind === 'import-finished',
    pollMs: () => working && 500,
    async load() {
      /** @type {Import | Error | null} */
      const job = query.import ? await tryGet(path`imports/${query.import}`) : null;
      const known = job instanceof Error ? null : job;
      working = known?.state === 'reading' || known?.state === 'storing';
      /** @type {List<Difference> | Error | null} */
      const differences =
        known?.state === 'done' && known['dry-run']
          ? await tryGet(path`imports/${known.id}/differences`, { after: query.after, limit: PAGE_SIZE })
          : null;
      return () => [
        heading('Import and export'),
        h(
          'div.halves',
          may('administrator') &&
            panel(
              'Import',
              h(
                'form.padded.stack',
                { onsubmit: upload },
                h(
                  'p.muted',
                  'YAML, JSON, CSV, TS 24.481 and TS 24.484 documents, or a ZIP of several. You see the difference before anything changes. An import adds and replaces entries, and deletes none.',
                ),
                h(
                  'div.actions',
                  h('input', { type: 'file', name: 'file', required: true, 'aria-label': 'File to import' }),
                  submitButton('Check the file'),
                ),
                uploadNote?.cloneNode(true),
              ),
            ),
          panel(
            'Export',
            h(
              'div.padded.stack',
              h(
                'p.muted',
                'Users, groups and functional aliases as they are now. YAML and JSON hold every key, and can be imported again as they are.',
              ),
              h(
                'div.actions',
                Object.entries(FORMATS).map(([format, text]) => download(text, `${API}export?format=${format}`)),
              ),
            ),
          ),
        ),
        job && loaded(job, outcome),
        differences && panel('Difference', loaded(differences, differenceTable)),
      ];
    },
  };
}

/** @param {Import} job */
function show(job) {
  location.hash = here({ import: job.id, after: null });
}

/** @param {Import} job */
function outcome(job) {
  const title = `${job['dry-run'] ? 'Dry run' : 'Import'} of ${job.name}`;
  if (job.state === 'failed') {
    return panel(title, notice('bad', h('strong', 'Nothing was changed. '), job.error));
  }
  if (job.state !== 'done') {
    return panel(
      title,
      h(
        'label.padded.stack',
        `${words(job.state)}: ${Math.round(job.progress * 100)} %`,
        h('progress', { value: job.progress }),
      ),
    );
  }
  const rows = Object.entries(job.summary ?? {});
  const changes = counted(
    rows.reduce((sum, [, { added, changed }]) => sum + added + changed, 0),
    'entry',
  );
  const any = rows.some(([, { added, changed }]) => added + changed > 0);
  const apply = () =>
    ask({
      title: `Import ${job.name}?`,
      content: `This adds or changes ${changes}, all or none. It applies at once, also to running calls.`,
      verb: 'Import',
      look: 'primary',
      done: 'The import has started.',
      act: async () => show(await (await send('POST', path`imports/${job.id}/apply`)).json()),
    });
  return panel(
    title,
    [
      job['dry-run']
        ? notice(
            'info',
            any
              ? `Nothing has changed yet. The file would add or change ${changes}.`
              : 'The file would change nothing.',
          )
        : notice('good', `The file is imported. It added or changed ${changes}.`),
      job.warnings.map((warning) => notice('warn', warning)),
      table(
        rows,
        { key: ([section]) => section, none: '' },
        {
          Entries: ([section]) => words(section),
          '#Added': ([, counts]) => number(counts.added),
          '#Changed': ([, counts]) => number(counts.changed),
          '#Unchanged': ([, counts]) => number(counts.unchanged),
        },
      ),
    ],
    job['dry-run'] && any && button('Apply', apply, { look: 'primary' }),
  );
}

/** @param {List<Difference>} list */
function differenceTable(list) {
  return [
    table(
      list.items,
      { key: (each) => each.id, none: 'There is none.' },
      {
        Change: (each) => badge(each.change === 'added' ? 'good' : 'info', words(each.change)),
        Kind: (each) => words(each.kind),
        ID: (each) => h('span.id', each.id),
        Fields: (each) =>
          each.fields.map(({ name, before, after }) =>
            h(
              'div.long',
              muted(`${name}: `),
              before && [h('del', before), ' → '],
              after ? h('ins', after) : muted('nothing'),
            ),
          ),
      },
    ),
    pager(list),
  ];
}
