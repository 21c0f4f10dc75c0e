import os
import shutil
import signal
import sys
import time
from contextlib import suppress

import psutil
import pytest

import wavecore
from tests.browser.driver import serve
from tests.classroom import User, lesson, own_table

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
TWO_SERVERS = [sys.executable, "-m", "wavecore", "--no-browser", "--servers=2", "--port"]
needs_nginx = pytest.mark.skipif(
    sys.platform != "linux" or not (NGINX or os.environ.get("CI")), reason="needs Linux and nginx"
)


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE


def end_and_check_its_family(server, ending):
    family = psutil.Process(server.pid).children(recursive=True)
    try:
        server.send_signal(ending)
        server.wait(60)
        wait_for(lambda: not any(map(alive, family)))
    finally:
        for process in filter(alive, family):
            process.kill()


@needs_nginx
def test_users_on_two_servers_each_get_their_own_results_until_the_terminal_closes():
    with serve(TWO_SERVERS) as server:
        # The benchmark takes thirty users through every page, which is too slow for a test.
        users = lesson(server.url, range(4), ["unit_root"], unfolded=True)
        lesson(server.url, [4])
        family = psutil.Process(server.pid).children(recursive=True)
        listening = [connection for child in family for connection in child.net_connections()]
        end_and_check_its_family(server, signal.SIGHUP)
        assert server.returncode == 0
    assert {user.http.cookies["wavecore_server"] for user in users} == {"1", "2"}
    assert {connection.laddr.ip for connection in listening} == {"127.0.0.1"}
    for number, user in enumerate(users):
        statistic = wavecore.fan_gencay_test(own_table(number).iloc[:, 0]).statistic
        assert f"{abs(statistic):.3f}" in user.seen["unit_root"].replace("\\", "")


@needs_nginx
def test_an_nginx_without_the_log_option_starts_and_ends_with_a_killed_command(tmp_path):
    # Like nginx 1.18, this one neither lists -e nor takes it.
    (tmp_path / "nginx").write_text(
        f"""#!/bin/sh
case " $* " in
  *" -h "*) {NGINX} -h 2>&1 | grep -v -e "-e filename" >&2 ;;
  *" -e "*) exit 1 ;;
  *) exec {NGINX} "$@" ;;
esac"""
    )
    (tmp_path / "nginx").chmod(0o755)
    with serve(TWO_SERVERS, env={"PATH": f"{tmp_path}:{os.environ['PATH']}"}) as server:
        end_and_check_its_family(server, signal.SIGKILL)


def wait_for(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.1)
    raise TimeoutError


@pytest.mark.skipif(sys.platform == "win32", reason="finds the workers by their POSIX priority")
def test_a_study_runs_outside_the_server_and_ends_when_its_user_moves_on_or_the_server_dies():
    def workers():
        children = psutil.Process(server.pid).children()
        try:
            return [child for child in children if child.nice() > base]
        except psutil.NoSuchProcess:
            return workers()

    def start_a_study(user):
        user.unfold()
        user.choose("simulation_lab", "Table", "Bašta (2015), Table 2: Power")
        user.press("simulation_lab", "Rerun the table")
        wait_for(workers)

    with serve() as server, User(server.url) as busy, User(server.url) as other:
        base = psutil.Process(server.pid).nice()
        start_a_study(busy)
        other.visit("game")
        assert workers()
        busy.ask("glossary")
        wait_for(lambda: not workers())

        start_a_study(other)
        end_and_check_its_family(server, signal.SIGKILL)
