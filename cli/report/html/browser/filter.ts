interface Item {
  readonly element: HTMLElement;
  readonly kind: string;
  readonly text: string;
}

/** A symbol is found by its summary, and a test by its row, whose first cell is its verdict. */
function itemsIn(list: Element): Item[] {
  return [
    ...list.querySelectorAll<HTMLElement>(':scope > details, :scope > table > tbody > tr'),
  ].map((element) => {
    const title = element.querySelector('summary') ?? element;
    const kind = element.dataset.kind ?? element.firstElementChild?.textContent ?? '';
    return {
      element,
      kind,
      text: [...title.children]
        .map((part) => part.textContent)
        .join(' ')
        .toLowerCase(),
    };
  });
}

/** Makes the controls of a list hide the items that lack one of the words, or are of another kind. */
export function enableFilter(list: Element): void {
  const form = list.querySelector<HTMLElement>('.filter');
  const input = list.querySelector('input');
  const select = list.querySelector('select');
  const output = list.querySelector('output');
  if (!form || !input || !select || !output) return;
  const items = itemsIn(list);
  const apply = (): void => {
    const words = input.value.toLowerCase().split(/\s+/);
    for (const { element, kind, text } of items) {
      element.hidden =
        !['', kind].includes(select.value) || !words.every((word) => text.includes(word));
    }
    output.value = `${items.filter(({ element }) => !element.hidden).length} of ${items.length}`;
  };
  form.addEventListener('input', apply);
  form.hidden = false;
  apply();
}
