"""Desks whose pages are made by hand, and whose jobs run in this process."""

from dataclasses import replace

from PIL import Image

from recognizer.page.placeholders import with_placeholders
from recognizer.web.screens.page.desk import Desk
from recognizer.web.screens.page.downloads import write_download
from recognizer.web.screens.page.opening import open_file
from recognizer.web.screens.page.reading import proof_of
from recognizer.web.server import workers
from recognizer.web.server.budget import new_upload
from tests.page.forms import FORM, SIDE
from tests.pages import saved

PAPER = Image.new("RGB", (SIDE, SIDE), "white")
# Lets a test do what iOS does: close the connections, or refuse new ones for a while.
CLOSABLE = """{
  const open = indexedDB.open.bind(indexedDB);
  const requests = [];
  indexedDB.open = (...given) => {
    if (localStorage.isBroken) throw new DOMException("connection lost", "UnknownError");
    return requests[requests.push(open(...given)) - 1];
  };
  window.closeConnections = () => requests.splice(0).forEach((each) => each.result.close());
}"""


def form_proof(page=FORM):
    return proof_of(with_placeholders(page), PAPER)


def paper_file(number=1):
    """A blank picture. Each number gives another file."""
    return open_file(f"form{number}.png", saved(Image.new("L", (SIDE, SIDE), 256 - number)))


def form_desk(pages=1, read=None, page=FORM):
    """Each page is a file of its own."""
    files = [paper_file(number) for number in range(1, pages + 1)]
    read = range(1, (read or pages) + 1)
    proofs = {(number, "auto"): form_proof(replace(page, number=number)) for number in read}
    return Desk("form.png", files, "auto", proofs=proofs)


def download_of(desk, file_format="txt", highlight=False):
    pages = desk.pages_to_write(file_format)
    return write_download(desk.name, desk.files, pages, desk.method, file_format, highlight, max)


def written(desk, file_format="txt", highlight=False):
    return download_of(desk, file_format, highlight).data


def work(desk):
    """Really do the job that the desk is waiting for."""
    desk.keep_working()
    call = desk.job[1].call
    arguments = [None if each is workers.report else each for each in call.args]
    desk.job[1].future.set_result(call.func(*arguments))
    desk.keep_working()


def upload_of(name, data):
    upload = new_upload(name)
    upload.path.write_bytes(data)
    return upload
