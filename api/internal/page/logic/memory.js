// A stand-in for the browser's storage, which several tabs can share.

export function browser() {
  const [disk, tabs] = [new Map(), []];
  return function openTab() {
    const [records, listeners] = [structuredClone(disk), []];
    const take = (map, name, record) => (record ? map.set(name, structuredClone(record)) : map.delete(name));
    const tab = { hear(name, record) { take(records, name, record); listeners.forEach((listener) => listener(name)); } };
    tabs.push(tab);
    return {
      records,
      put(name, record) {
        if (record) records.set(name, record); else records.delete(name);
        take(disk, name, record);
        for (const other of tabs) if (other !== tab) other.hear(name, record);
      },
      onChange: (listener) => listeners.push(listener),
    };
  };
}

// random returns seeded whole numbers below a limit.
export function random(seed) {
  let state = seed * 2654435761 + 1;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor(state / 2 ** 32 * limit);
  };
}
