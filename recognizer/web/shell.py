"""What surrounds every screen: the style, the navigation, the language and the invitation."""

from functools import cache, partial
from html import escape
from importlib import import_module
from pathlib import Path

import streamlit as st

from recognizer.web.parts import language
from recognizer.web.parts.browser_store import keep_in_browser
from recognizer.web.parts.class_news import is_teacher, show_class_strip, watch_the_class
from recognizer.web.parts.components import listen_for_reruns
from recognizer.web.parts.language import LANGUAGES, t
from recognizer.web.parts.workbench import get_workbench
from recognizer.web.screens import SCREENS
from recognizer.web.server.addresses import qr_code_html, urls_for_phones

ASSETS = Path(__file__).parent / "assets"


def show_app() -> None:
    _settle_language()
    pages = {name: _page(name, path) for name, path, _ in SCREENS}
    page = st.navigation(list(pages.values()), position="hidden")
    st.set_page_config(
        f"{page.title} · {t('shell.name')}",
        _asset("icon.svg"),
        layout="wide",
        menu_items={"About": t("shell.about")},  # the menu also holds the light and dark switch
    )
    st.html(f"<style>{_styles()}{_upload_words()}</style>")
    with st.container(key="header", horizontal=True, vertical_alignment="center"):
        st.html(_brand(), width="content", unsafe_allow_javascript=True)
        with st.container(key="tabs", horizontal=True, gap="xxsmall"):
            # The icon goes on the link: on the page it would be fetched from Google as a favicon.
            for name, path, icon in SCREENS:
                if name == "board" and not is_teacher():
                    continue
                state = "current" if path == page.url_path else "other"
                tab = st.container(key=f"tab-{state}-{name}", width="content")
                tab.page_link(pages[name], icon=f":material/{icon}:")
        with st.container(
            key="tools", horizontal=True, width="content", gap="xsmall", vertical_alignment="center"
        ):
            if get_workbench().has_unsaved_work:
                st.html(
                    f'<span class="badge unsaved">{escape(t("teach.unsaved"))}</span>',
                    width="content",
                )
            _show_invitation()
            st.button(t("shell.other_language"), key="switch-language", on_click=_switch_language)
    with st.container(key="unseen"):
        listen_for_reruns()
        watch_the_class(on_board=page.url_path == "board")
        keep_in_browser()
    with st.container(key="class-news"):  # always there, or the screen below would be made anew
        shows_the_class = page.url_path == "board" or (
            page.url_path == "" and st.query_params.get("draw") != "word"
        )
        if not shows_the_class:
            show_class_strip(pages["letter"], says_who_reads=page.url_path != "teach")
    page.run()


def open_screen(name: str, **query: str) -> None:
    page = next(_page(name, path) for each, path, _ in SCREENS if each == name)
    st.switch_page(page, query_params=query)


def _page(name: str, path: str) -> st.Page:
    show = partial(_show_screen, name)
    return st.Page(show, title=t(f"{name}.tab"), url_path=path or name, default=not path)


def _show_screen(name: str) -> None:
    import_module(f"recognizer.web.screens.{name}").show()


def _settle_language() -> None:
    """Take the language from the link on arrival; after that, keep the address in step with it."""
    in_address = st.query_params.get("lang", LANGUAGES[0])
    if "language" not in st.session_state:
        st.session_state.language = in_address if in_address in LANGUAGES else LANGUAGES[0]
    if in_address != language.current():
        st.query_params["lang"] = language.current()


def _switch_language() -> None:
    st.session_state.language = next(code for code in LANGUAGES if code != language.current())


def _brand() -> str:
    """The name, and the script that tells the browser which way the page runs."""
    code = language.current()
    direction = "rtl" if code == "fa" else "ltr"
    return (
        f'<div class="brand"><img src="/assets/icon.svg" alt="">{escape(t("shell.name"))}</div>'
        f'<script>Object.assign(document.documentElement, {{lang: "{code}", dir: "{direction}"}});'
        f"{_asset('unsaved.js')}</script>"
    )


def _upload_words() -> str:
    """CSS variables with the upload box's words, since Streamlit's own are English only."""
    limit = t("shell.upload_limit", megabytes=st.get_option("server.maxUploadSize"))
    return f':root {{--browse: "{t("shell.browse")}"; --upload-limit: "{limit}"}}'


def _show_invitation() -> None:
    """Offer the address as a QR code for the projector, when other devices may connect."""
    if urls := urls_for_phones():
        with st.popover(t("shell.invite"), icon=":material/qr_code_2:", key="invite"):
            st.write(t("shell.invite_how"))
            for url in urls:
                st.html(qr_code_html(url, url))


@cache
def _styles() -> str:
    """All the .css files of `assets/` as one style sheet."""
    return "".join(_asset(path.name) for path in sorted(ASSETS.glob("*.css")))


@cache
def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")
