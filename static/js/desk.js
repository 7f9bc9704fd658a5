// What every page needs beyond htmx. The htmx settings are in base.html.

const on = (name, listener) => document.addEventListener(name, listener);
const messages = document.getElementById("messages");
const requestError = document.getElementById("request-error");

function clearRequestError() {
  messages.querySelector("[data-request-error]")?.remove();
}

function showRequestError(kind) {
  const callout = requestError.content.firstElementChild.cloneNode(true);
  callout.dataset.requestError = "";
  callout.firstElementChild.textContent = requestError.dataset[kind] ?? requestError.dataset.other;
  clearRequestError();
  messages.append(callout);
}

on("htmx:responseError", (event) => showRequestError(`status${event.detail.xhr.status}`));
on("htmx:sendError", () => showRequestError("offline"));
on("htmx:timeout", () => showRequestError("offline"));
on("htmx:afterRequest", (event) => event.detail.successful && clearRequestError());

on("htmx:configRequest", ({ detail }) => {
  const token = document.querySelector("[name=csrfmiddlewaretoken]");
  if (token && detail.verb !== "get") detail.headers["X-CSRFToken"] = token.value;
  // A page that polls must not keep its session alive.
  if (detail.elt.getAttribute("hx-trigger")?.includes("every")) detail.headers["X-Poll"] = "true";
});

// A second click while a step is under way is dropped. The server refuses it too.
on("htmx:beforeRequest", ({ detail }) => {
  if (detail.requestConfig.verb !== "get") detail.elt.closest("form")?.setAttribute("aria-busy", "true");
});
on("htmx:afterRequest", ({ detail }) => detail.elt.closest("form")?.removeAttribute("aria-busy"));

document.addEventListener(
  "submit",
  (event) => {
    const form = event.target;
    const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
    if (form.ariaBusy === "true" || (question && !confirm(question))) {
      event.preventDefault();
      event.stopPropagation();
    }
  },
  { capture: true },
);

on("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
  form.ariaBusy = "true";
  // A form that answers with a file leaves the page where it is.
  setTimeout(() => form.removeAttribute("aria-busy"), 5000);
});

// Back must not show a page from memory: its reader may have signed out since.
addEventListener("pageshow", (event) => event.persisted && location.reload());

on("click", ({ target }) => {
  target.closest("[data-dismiss]")?.closest(".callout").remove();
  if (target.closest("[data-print]")) print();
  // htmx may have put new filters in the address since the link was written.
  const language = target.closest("[data-language]");
  if (language) language.search = new URLSearchParams({ next: location.pathname + location.search });
});

on("change", ({ target }) => target.closest("form[data-autosubmit]")?.requestSubmit());

function markScrollingTables() {
  for (const wrap of document.querySelectorAll(".table-wrap")) {
    if (wrap.scrollWidth > wrap.clientWidth || wrap.scrollHeight > wrap.clientHeight) wrap.tabIndex = 0;
  }
}

// A table that scrolls must do so by keyboard too.
new ResizeObserver(markScrollingTables).observe(document.body);
on("htmx:afterSettle", markScrollingTables);

// On a phone, the current tab may start out of sight.
for (const current of document.querySelectorAll(":is(.sections, .subsections, .tabs) > [aria-current]")) {
  const strip = current.parentElement;
  strip.scrollLeft = current.offsetLeft + current.offsetWidth / 2 - strip.clientWidth / 2;
}
