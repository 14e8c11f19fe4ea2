"""A Slurm cluster of one node, in namespaces of its own: it has no network but loopback, and no process outlives it."""

import contextlib
import os
import shutil
import subprocess
import time

import pytest

CONFIG = """
ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
AuthType=auth/none
CredType=cred/none
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
MailProg=/bin/true
TmpFS={folder}
StateSaveLocation={folder}
SlurmdSpoolDir={folder}
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=all Nodes=localhost Default=YES
"""
# Without a second address the resolver takes the machine for one that has no IPv4.
START = """
hostname localhost && ip link set lo up && ip address add 127.0.0.2/8 dev lo || exit
slurmctld -D & slurmd -D & wait
"""
NAMESPACES = ["unshare", "--net", "--uts", "--pid", "--mount-proc", "--fork", "--kill-child"]


@contextlib.contextmanager
def cluster(folder):
    """Gives the words that run a command on it. Skips the test if it cannot start."""
    path = f"PATH={os.environ['PATH']}:/usr/sbin:/sbin"
    if not all(shutil.which(name, path=path[5:]) for name in ("slurmctld", "slurmd", "srun", "ip", "unshare")):
        pytest.skip("needs the packages slurmctld, slurmd, slurm-client and iproute2")
    if os.geteuid() != 0 or subprocess.run([*NAMESPACES, "true"], capture_output=True, check=False).returncode != 0:
        pytest.skip("Slurm needs root, and namespaces")
    (folder / "slurm.conf").write_text(CONFIG.format(folder=folder))
    environment = ["env", path, "OMPI_MCA_oob_tcp_if_include=lo", f"SLURM_CONF={folder}/slurm.conf"]
    with (folder / "log").open("w") as log:
        words = [*environment, "setpriv", "--pdeathsig", "KILL", *NAMESPACES, "sh", "-c", START]
        daemons = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
    try:
        spaces = f"/proc/{daemons.pid}/ns"
        enter = [*environment, "nsenter", f"--net={spaces}/net", f"--uts={spaces}/uts"]
        deadline = time.monotonic() + 60
        # The daemons' files show that the namespaces exist, so that no client runs outside them.
        while not ((folder / "slurmd.pid").exists() and is_idle(enter)):
            if daemons.poll() is not None or time.monotonic() > deadline:
                pytest.skip("Slurm did not start: " + (folder / "log").read_text()[-300:])
            time.sleep(0.1)
        yield enter
    finally:
        daemons.kill()
        daemons.wait()


def is_idle(enter):
    return subprocess.run([*enter, "sinfo", "-ho", "%t"], capture_output=True, check=False).stdout.strip() == b"idle"
