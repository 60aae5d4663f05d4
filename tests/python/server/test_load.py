from lexivox.server import load


def simulate(monkeypatch, cost, starts, seconds):
    """Live streams on two threads. Returns those that were never refused."""
    now, served = 0.0, set(starts)
    monkeypatch.setattr(load, "monotonic", lambda: now)
    meter = load.Load(2)
    for tick in range(10 * seconds):
        now = tick / 10
        active = [client for client in sorted(served) if starts[client] <= now]
        speed = min(1, 2 / (cost * len(active) or 1))
        for client in active:
            now += 1e-6
            if meter.admits(client):
                meter.count(0.1 * speed * cost, 0.1 * speed)
            else:
                meter.forget(client)
                served.remove(client)
    return served


def test_only_the_newest_streams_past_the_machines_limit_are_refused(monkeypatch):
    for gap in (0, 0.05, 1):
        served = simulate(monkeypatch, 0.1, {i: i * gap for i in range(60)}, 80)
        assert served >= set(range(17)), gap
        assert len(served) <= 20, gap
    assert len(simulate(monkeypatch, 0.02, dict.fromkeys(range(80), 0), 20)) == 80


def test_a_few_files_at_full_speed_keep_no_one_out(monkeypatch):
    now = 0.0
    monkeypatch.setattr(load, "monotonic", lambda: now)
    meter = load.Load(2)
    for tick in range(1000):
        now = tick / 100
        assert meter.admits(tick % 4)
        meter.count(0.02, 0.5)
    assert meter.admits("new")
