from recognizer.web.parts.components import loader_of

CALL_IN_ORDER = """async (loader) => {
  const address = URL.createObjectURL(new Blob([loader], { type: "text/javascript" }));
  const { default: call } = await import(address);
  window.heard = [];
  await Promise.all(Array.from({ length: 30 }, (_, number) => call(number)));
  return heard;
}"""


def test_answers_that_come_while_a_script_loads_reach_it_in_their_order(visit):
    page = visit("/lessons?lang=en").page
    script = "await new Promise((go) => setTimeout(go, 50)); export default (n) => heard.push(n);"
    page.route(
        "**/assets/listener.js",
        lambda request: request.fulfill(body=script, content_type="text/javascript"),
    )
    assert page.evaluate(CALL_IN_ORDER, loader_of("listener")) == list(range(30))
