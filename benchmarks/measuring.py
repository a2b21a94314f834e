"""Peak memory, on any operating system."""

import threading

import psutil


class PeakMemory:
    """Samples the resident memory of this process, or of its children, every few milliseconds."""

    def __init__(self, children: bool = False) -> None:
        self.children, self.megabytes = children, 0.0
        self.done = threading.Event()
        self.thread = threading.Thread(target=self._sample)

    def __enter__(self) -> "PeakMemory":
        self.thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.done.set()
        self.thread.join()

    def _sample(self) -> None:
        me = psutil.Process()
        while not self.done.wait(0.02):
            try:
                watched = me.children(recursive=True) if self.children else [me]
                now = sum(process.memory_info().rss for process in watched)
            except psutil.NoSuchProcess:
                continue
            self.megabytes = max(self.megabytes, now / 1e6)
