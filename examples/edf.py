"""Earliest deadline first, as an outside controller. It decides just as the built-in `edf` does.

    gridtwin run twins/workplace.yaml --controller "process:python3 examples/edf.py"

or, after `python3 examples/edf.py 8000`, with `--controller http://127.0.0.1:8000`.
"""
import json
import sys
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

NEGLIGIBLE_KW = 1e-4


def decide(site):
    grid = site["grid"] or {"import_limit_kw": 0, "export_limit_kw": 0}
    import_kw = sum(asset["free_draw_kw"] for asset in site["assets"])
    set_points = {}

    waiting = [car for car in site["cars"] if car["needed_kwh"] > 0 and car["max_kw"] > 0]
    for car in sorted(waiting, key=lambda car: datetime.fromisoformat(car["departure"])):
        kw = min(car["max_kw"], grid["import_limit_kw"] - import_kw)
        if kw == car["max_kw"] or kw >= max(car["min_charge_kw"], NEGLIGIBLE_KW):
            set_points[car["id"]] = {"power_kw": max(kw, car["min_charge_kw"]), "until_target": True}
            import_kw += kw

    for source in (asset for asset in site["assets"] if asset["type"] in ("pv", "wind")):
        surplus_kw = min(source["max_kw"], -import_kw - grid["export_limit_kw"])
        if surplus_kw > NEGLIGIBLE_KW:
            set_points[source["id"]] = source["max_kw"] - surplus_kw
            import_kw += surplus_kw

    return {"set_points": set_points}


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        site = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        answer = json.dumps(decide(site)).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(answer)))
        self.end_headers()
        self.wfile.write(answer)

    def log_message(self, *_):
        pass


if len(sys.argv) > 1:
    server = ThreadingHTTPServer(("127.0.0.1", int(sys.argv[1])), Handler)
    print(f"http://127.0.0.1:{server.server_port}", flush=True)
    server.serve_forever()
else:
    for line in sys.stdin:
        print(json.dumps(decide(json.loads(line))), flush=True)
