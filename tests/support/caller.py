"""A visitor without a browser, who speaks Bokeh's protocol. Thirty of them fit on one core."""

import asyncio
import itertools
import json
import re

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect


def plain(value):
    """Bokeh's maps as dicts."""
    if isinstance(value, list):
        return list(map(plain, value))
    if not isinstance(value, dict):
        return value
    if value.get("type") == "map":
        return {key: plain(each) for key, each in value.get("entries", [])}
    return {key: plain(each) for key, each in value.items()}


def models_in(value):
    if isinstance(value, dict) and value.get("type") == "object" and "id" in value:
        yield value
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from models_in(each)


class Caller:
    @classmethod
    async def arriving(cls, url, query="grid=G711", with_scripts=False):
        """With `with_scripts`, it also fetches the page's scripts, as a browser with an empty cache does."""
        self = cls()
        self._numbers, self._waiting, self.heard = itertools.count(), [], []
        page = (await AsyncHTTPClient().fetch(f"{url}?{query}", request_timeout=120)).body.decode()
        scripts = re.findall(r'src="(static/[^"]+)"', page) if with_scripts else []
        await asyncio.gather(*(AsyncHTTPClient().fetch(url + each, request_timeout=120) for each in scripts))
        request = HTTPRequest(f"ws{url[4:]}ws", headers={"Origin": url.rstrip("/")}, request_timeout=120)
        token = re.search(r'"token":"([^"]+)"', page)[1]
        self._socket = await websocket_connect(request, subprotocols=["bokeh", token], max_message_size=10**8)
        self._socket.protocol.set_nodelay(True)  # as browsers do
        self._listening = asyncio.ensure_future(self._listen())
        await self.hearing('"ACK"')
        document = await self.after(self._send, "PULL-DOC-REQ", {}, hears='{"doc"')
        self.models = list(models_in(plain(json.loads(document))))
        self._event("document_ready", {})
        await self.after(self.tell, "BrowserStorage", {"start": True}, hears='["ready",true]')
        return self

    async def after(self, act, *arguments, hears):
        """Do something, and wait for a message that holds some text."""
        self._waiting.append((hears, answer := asyncio.get_running_loop().create_future()))
        act(*arguments)
        return await asyncio.wait_for(answer, 60)

    async def hearing(self, text):
        await self.after(lambda: None, hears=text)

    def tell(self, component, message):
        """Send a message as the component of that class does, or as the pane that holds that text."""
        for model in self.models:
            known = model.get("attributes", {})
            html = known["data"].get("attributes", {}).get("html", "") if "esm" in known else ""
            if known.get("class_name") == component or component in html:
                return self._event("data_event", {"model": {"id": model["id"]}, "data": _as_map(message)})
        raise LookupError(component)

    def pick(self, address, grid="G711"):
        self.tell("Canvas", {"kind": "pick", "at": address, "grid": grid})

    def set(self, model, name, value):
        change = {"kind": "ModelChanged", "model": {"id": model["id"]}, "attr": name, "new": value}
        self._send("PATCH-DOC", {"events": [change]})

    async def leave(self):
        self._socket.close()
        await self._listening

    def _event(self, name, values):
        event = {"type": "event", "name": name, "values": _as_map(values)}
        self._send(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]}
        )

    def _send(self, kind, content):
        for part in ({"msgid": str(next(self._numbers)), "msgtype": kind}, {}, content):
            self._socket.write_message(json.dumps(part))

    async def _listen(self):
        while (message := await self._socket.read_message()) is not None:
            if isinstance(message, str):
                self.heard.append(message)
                for text, answer in self._waiting:
                    if text in message and not answer.done():
                        answer.set_result(message)
                self._waiting = [each for each in self._waiting if not each[1].done()]


def _as_map(values):
    return {"type": "map", "entries": list(map(list, values.items()))}
