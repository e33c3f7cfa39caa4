// Adds search and sorting to the tables that ask for it. It reads the cells as text, and never writes markup.
'use strict';

// Report.css hides the rows past this many on a screen, since a browser takes seconds to lay out 50,000.
const shownAtFirst = 2000;
const collator = new Intl.Collator('en', { numeric: true });
const grouped = count => count.toLocaleString('en');
document.documentElement.classList.add('scripted');

function add(parent, tag, properties) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// A bar sorts by its fill, and a size by its bytes: 512 MB comes before 2 GB.
function numberOf(cell) {
    const fill = cell.style.getPropertyValue('--fill');
    const [, digits, prefix, milli] = /^(?:under )?([\d,.]+)(?: ([KMGTP])(?:iB|i|B)$| (millicores)$)?/i.exec((fill || cell.textContent).trim()) ?? [];
    const scale = prefix ? 1024 ** ('KMGTP'.indexOf(prefix.toUpperCase()) + 1) : milli ? 0.001 : 1;
    return digits ? digits.replaceAll(',', '') * scale : -1;
}

// Every word must occur in the row. One in quotes must be a whole cell, so that "host-1" does not find host-10.
function matcher(query) {
    const words = (query.toLowerCase().match(/"[^"]+"|\S+/g) ?? []).map(word => /^".+"$/.test(word) ? `\t${word.slice(1, -1)}\t` : word);
    return entry => words.every(word => entry.text.includes(word));
}

function fillDittos(rows, column) {
    let above;
    for (const row of rows) {
        const cell = row.cells[column];
        if (cell.textContent.trim()) above = cell;
        else if (above) cell.replaceWith(above.cloneNode(true));
    }
}

function enliven(frame) {
    const body = frame.querySelector('tbody');
    const rows = [...body.rows];
    if (frame.dataset.ditto) fillDittos(rows, frame.dataset.ditto);
    const entries = rows.map((row, place) => ({ row, place, text: `\t${Array.from(row.cells, cell => cell.textContent.trim()).join('\t').toLowerCase()}\t` }));

    const tools = Object.assign(document.createElement('div'), { className: 'tools' });
    const label = `Search the ${frame.dataset.search}`;
    const search = add(tools, 'input', { type: 'search', placeholder: label, ariaLabel: label, title: 'Put a name in quotes to match it exactly.' });
    const status = add(tools, 'output');
    const more = add(tools, 'button', { type: 'button', textContent: 'Show all' });
    frame.before(tools);

    function count(found) {
        more.hidden = found <= shownAtFirst || frame.classList.contains('all');
        status.textContent = `${found === rows.length ? '' : `${grouped(found)} of `}${grouped(rows.length)} rows${more.hidden ? '' : `; the first ${grouped(shownAtFirst)} are shown`}`;
    }

    function show() {
        const found = entries.filter(matcher(search.value));
        const fragment = document.createDocumentFragment();
        body.textContent = '';
        for (const entry of found) fragment.append(entry.row);
        body.append(fragment);
        frame.scrollTop = 0;
        count(found.length);
    }

    function sortBy(header) {
        const direction = header.ariaSort === 'ascending' ? -1 : 1;
        const isText = header.classList.contains('text');
        for (const other of header.parentNode.cells) other.ariaSort = null;
        header.ariaSort = direction > 0 ? 'ascending' : 'descending';
        for (const entry of entries) {
            const cell = entry.row.cells[header.cellIndex];
            entry.key = isText ? cell.textContent : numberOf(cell);
        }

        entries.sort((a, b) => direction * (isText ? collator.compare(a.key, b.key) : a.key - b.key) || a.place - b.place);
        show();
    }

    for (const header of frame.querySelectorAll('th')) {
        const textContent = header.textContent;
        header.textContent = '';
        add(header, 'button', { type: 'button', textContent });
        header.addEventListener('click', () => sortBy(header));
    }

    search.addEventListener('input', show);
    more.addEventListener('click', () => {
        frame.classList.add('all');
        count(body.rows.length);
    });
    count(rows.length);
}

document.addEventListener('DOMContentLoaded', () => document.querySelectorAll('[data-search]').forEach(enliven));
