"""Our additions to Streamlit's HTML page: polyfills, and notices for when Streamlit cannot speak.

They must come before Streamlit's own scripts, so no screen could add them.
"""

import re
from functools import cache
from html import escape
from http import HTTPStatus

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from recognizer.web.parts.language import all_strings

# The first that have class static blocks and lookbehind, which Streamlit's scripts are written in.
OLDEST_BROWSERS = "iOS 16.4 · Safari 16.4 · Chrome 94 · Firefox 93"
HEAD = """
<link rel="stylesheet" href="/assets/start/start.css">
<script src="/assets/start/too-old.js"></script>
<script defer src="/assets/start/core-js.min.js"></script>
<script defer src="/assets/start/polyfills.js"></script>
<script type="module" src="/assets/start/server-away.js"></script>
"""  # deferred scripts and modules run in the order in which they stand
ROOT = '<div id="root"></div>'
# With these, the answer could be packed, a part of the page, or "use the copy that you have".
UNWANTED_HEADERS = (b"accept-encoding", b"range", b"if-none-match", b"if-modified-since")


def extend_start_page(app: ASGIApp) -> ASGIApp:
    """Middleware that adds our scripts and notices to the one HTML page of all screens."""

    async def extending(scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "GET" or "text/html" not in Headers(scope=scope).get(
            "accept", ""
        ):
            return await app(scope, receive, send)
        start: Message | None = None
        body = b""

        async def send_extended(message: Message) -> None:
            nonlocal start, body
            if message["type"] == "http.response.start" and _is_page(message):
                start = message
            elif start is None:
                await send(message)
            else:
                body += message.get("body", b"")
                if not message.get("more_body"):
                    body = extended(body.decode()).encode() if ROOT.encode() in body else body
                    headers = MutableHeaders(scope=start)
                    headers["content-length"] = str(len(body))
                    del headers["etag"], headers["last-modified"]
                    await send(start)
                    await send({"type": "http.response.body", "body": body})

        wanted = [(name, value) for name, value in scope["headers"] if name not in UNWANTED_HEADERS]
        await app({**scope, "headers": wanted}, receive, send_extended)

    return extending


def _is_page(start: Message) -> bool:
    is_html = Headers(scope=start).get("content-type", "").startswith("text/html")
    return is_html and start["status"] == HTTPStatus.OK


@cache
def extended(page: str) -> str:
    name = " · ".join(all_strings()["shell.name"].values())
    notices = (
        f'<noscript><div class="start-notice">{_in_both_languages("start.no_script")}</div>'
        f'</noscript><div id="too-old" class="start-notice">{_in_both_languages("start.too_old")}'
        f'<p dir="ltr" align="center"><b>{OLDEST_BROWSERS}</b></p></div>'
        f'<div id="server-away" role="alert" hidden>{_in_both_languages("start.away")}</div>'
    )
    page = re.sub("<noscript>.*?</noscript>", "", page, flags=re.DOTALL)
    page = page.replace("<title>Streamlit</title>", f"<title>{name}</title>{HEAD}")
    return page.replace(ROOT, notices + ROOT)


def _in_both_languages(key: str) -> str:
    return "".join(
        f'<p lang="{code}" dir="{"rtl" if code == "fa" else "ltr"}">{escape(words)}</p>'
        for code, words in all_strings()[key].items()
    )
