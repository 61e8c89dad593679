// The page. The address's fragment is the id of the open job.

import "./form.js";
import { openJob } from "./job.js";
import { refreshList } from "./list.js";

function navigate() {
  const id = location.hash.slice(1);
  openJob(/^[0-9a-f-]{36}$/.test(id) ? id : "", refreshList);
  refreshList();
}

async function keepListFresh() {
  if (!document.hidden) await refreshList();
  setTimeout(keepListFresh, 3000);
}

window.onhashchange = navigate;
navigate();
setTimeout(keepListFresh, 3000);
