"""Earliest deadline first, as an outside controller.

It decides as the built-in `edf` does, but does not slow one car to make room for the minimum power of another.

    gridtwin run twins/workplace.yaml --controller "process:python3 examples/edf.py"

or, after `python3 examples/edf.py 8000`, with `--controller http://127.0.0.1:8000`.
"""
import json
import sys
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

JsonObject = dict[str, Any]

NEGLIGIBLE_KW = 1e-4
NO_GRID = {"import_limit_kw": 0, "export_limit_kw": 0}


def cars_by_deadline(site: JsonObject) -> list[JsonObject]:
    """The cars that need energy and can take it, with the first to leave first."""
    waiting = [car for car in site["cars"] if car["needed_kwh"] > 0 and car["max_kw"] > 0]
    return sorted(waiting, key=lambda car: datetime.fromisoformat(car["departure"]))


def decide(site: JsonObject) -> JsonObject:
    """Answers one request with the set-points for the site as it is now."""
    grid = site["grid"] or NO_GRID
    import_kw = sum(asset["free_draw_kw"] for asset in site["assets"])
    set_points: JsonObject = {}

    # Each car in turn gets as much as the import limit still allows.
    for car in cars_by_deadline(site):
        charge_kw = min(car["max_kw"], grid["import_limit_kw"] - import_kw)
        gets_full_power = charge_kw == car["max_kw"]
        reaches_minimum = charge_kw >= max(car["min_charge_kw"], NEGLIGIBLE_KW)
        if gets_full_power or reaches_minimum:
            set_points[car["id"]] = {"power_kw": max(charge_kw, car["min_charge_kw"]), "until_target": True}
            import_kw += charge_kw

    # Renewables are curtailed where the export would exceed its limit.
    renewables = [asset for asset in site["assets"] if asset["type"] in ("pv", "wind")]
    for source in renewables:
        curtailed_kw = min(source["max_kw"], -import_kw - grid["export_limit_kw"])
        if curtailed_kw > NEGLIGIBLE_KW:
            set_points[source["id"]] = source["max_kw"] - curtailed_kw
            import_kw += curtailed_kw

    return {"set_points": set_points}


class DecisionHandler(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers["Content-Length"]))
        answer = json.dumps(decide(json.loads(body))).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(answer)))
        self.end_headers()
        self.wfile.write(answer)

    def log_message(self, format: str, *args: Any) -> None:
        """Logs nothing, since a run makes thousands of requests."""


def serve_http(port: int) -> None:
    server = ThreadingHTTPServer(("127.0.0.1", port), DecisionHandler)
    print(f"http://127.0.0.1:{server.server_port}", flush=True)
    server.serve_forever()


def serve_standard_input() -> None:
    for line in sys.stdin:
        answer = decide(json.loads(line))
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        serve_http(port=int(sys.argv[1]))
    else:
        serve_standard_input()
