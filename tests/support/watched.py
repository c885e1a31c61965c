"""The real command, which logs what it writes or reads in one folder, and on SIGUSR1 the live workspaces."""

import gc
import os
import signal
import sys
import threading

from hyperscope.viz.cli import main
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.workspace import Workspace


def audit(event, arguments):
    if event == "import" and arguments[0] == "this":
        print("touched the module", flush=True)
    if event == "open" and isinstance(name := arguments[0], str | bytes):
        writes = arguments[2] & (os.O_WRONLY | os.O_RDWR) and "__pycache__" not in str(name)
        if writes or os.environ["WATCHED"] in str(name):
            print("touched", name, flush=True)


def on_main_thread_only(method):
    def checked(self, *arguments):
        if threading.current_thread() is not threading.main_thread():
            print("touched the state from another thread", flush=True)
        return method(self, *arguments)

    return checked


def census(*_):
    print("alive", sum(type(each) is Workspace for each in gc.get_objects()), flush=True)


if __name__ == "__main__":
    sys.addaudithook(audit)
    signal.signal(signal.SIGUSR1, census)
    Explorer.pick = on_main_thread_only(Explorer.pick)
    main()
