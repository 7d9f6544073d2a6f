// Numbers in words, and the only ways in which text enters the page. None of them parses markup.

export const count = d3.format(',');
export const percent = d3.format('.1%');
export const plural = (n, noun) => `${count(n)} ${noun}${n === 1 ? '' : 's'}`;
export const clip = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
/** Keeps a user's text from reordering what stands around it, as right-to-left letters would. */
export const isolate = text => (/[^\0-\u058f]/.test(text) ? `\u2068${text}\u2069` : text);
export const themeColour = name => getComputedStyle(document.body).getPropertyValue(`--${name}`);

export function duration(amount, unit) {
  if (unit !== 'ms') return `${count(amount)} NCLOs`;
  return amount >= 1000 ? `${d3.format(',.2f')(amount / 1000)} s` : `${d3.format('.3~r')(amount)} ms`;
}

export function write(id, text, className = '') {
  d3.select(`#${id}`).text(text).attr('class', className || null);
}

export function paragraphs(id, texts, className) {
  d3.select(`#${id}`).selectAll('p').data(texts).join('p').attr('class', className).text(text => text);
}

/** Fills a table from lists of texts, and returns its rows. */
export function table(id, rows) {
  const lines = d3.select(`#${id}`).selectAll('tr').data(rows).join('tr');
  lines.selectAll('td').data(row => row).join('td').text(text => text).attr('title', text => text);
  return lines;
}

/** Fills a legend from pairs of a colour and a text. */
export function legend(id, keys) {
  d3.select(`#${id}`).selectAll('span').data(keys).join('span')
    .attr('class', 'key').style('--key', key => key[0]).text(key => key[1]);
}
