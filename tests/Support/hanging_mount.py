"""Mounts SOURCE at MOUNT through FUSE, and hangs like a lost NFS server when it is told to.

Usage: hanging_mount.py SOURCE MOUNT, in a mount namespace of its own. It prints "mounted", and then obeys these lines:

  hang               Answer nothing from now on.
  hang-on-read NAME  Print "ready", and do so once a file of that name is read.
  resume             Answer again.

It prints "hung" when a hang begins. The end of its input ends it, which frees all who wait for it.
"""
import os
import signal
import subprocess
import sys
import threading

import fusepy

LONGEST_LIFE_IN_SECONDS = 600
STAT_FIELDS = ("st_mode", "st_nlink", "st_uid", "st_gid", "st_size", "st_atime", "st_mtime", "st_ctime")
SPACE_FIELDS = ("f_bsize", "f_frsize", "f_blocks", "f_bfree", "f_bavail", "f_namemax")


class HangingMount(fusepy.Operations):
    """Has one thread, so a hang leaves all later requests unread in the kernel. Those can be killed, as on NFS."""

    def __init__(self, source, mount):
        self.source = source
        self.mount = mount
        self.hangs_on = None
        self.resumed = threading.Event()

    def obey(self):
        for line in sys.stdin:
            command, _, name = line.strip().partition(" ")
            if command == "resume":
                self.hangs_on = None
                self.resumed.set()
                continue

            self.resumed.clear()
            self.hangs_on = name or ".hang"
            if command == "hang":
                # The request that the thread hangs in cannot be killed, so it must not be one of Lada's.
                request = ["stat", "-f", self.mount + "/.hang"]
                subprocess.Popen(request, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            else:
                print("ready", flush=True)
        os._exit(0)

    def hang_if_told(self, path):
        if os.path.basename(path) == self.hangs_on:
            print("hung", flush=True)
            self.resumed.wait()

    def init(self, path):
        print("mounted", flush=True)

    def getattr(self, path, fh=None):
        status = os.lstat(self.source if path == "/.hang" else self.source + path)
        return {field: getattr(status, field) for field in STAT_FIELDS}

    def statfs(self, path):
        if path == "/.hang":
            self.hang_if_told(path)
        space = os.statvfs(self.source)
        return {field: getattr(space, field) for field in SPACE_FIELDS}

    def readdir(self, path, fh):
        return [".", ".."] + os.listdir(self.source + path)

    def open(self, path, flags):
        return os.open(self.source + path, flags & ~os.O_DIRECT)

    def create(self, path, mode, fi=None):
        return os.open(self.source + path, os.O_RDWR | os.O_CREAT, mode)

    def read(self, path, size, offset, fh):
        self.hang_if_told(path)
        return os.pread(fh, size, offset)

    def write(self, path, data, offset, fh):
        return os.pwrite(fh, data, offset)

    def truncate(self, path, length, fh=None):
        os.truncate(self.source + path, length)

    def release(self, path, fh):
        os.close(fh)

    def mkdir(self, path, mode):
        os.mkdir(self.source + path, mode)

    def rmdir(self, path):
        os.rmdir(self.source + path)

    def unlink(self, path):
        os.unlink(self.source + path)

    def link(self, new, old):
        os.link(self.source + old, self.source + new)

    def rename(self, old, new):
        os.rename(self.source + old, self.source + new)


def main():
    signal.alarm(LONGEST_LIFE_IN_SECONDS)
    operations = HangingMount(*sys.argv[1:])
    threading.Thread(target=operations.obey, daemon=True).start()
    fusepy.FUSE(operations, operations.mount, foreground=True, nothreads=True, hard_remove=True, attr_timeout=0)


main()
