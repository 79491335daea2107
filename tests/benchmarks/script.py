"""What a user of a peer would run: read the file, build the model, solve it and print the series.

Its arguments are the peer, the question in JSON and the time limit. Its whole process is timed.
"""

import json
import sys

import sce_core as sce

from . import peers

if __name__ == "__main__":
    peer, question, limit = sys.argv[1], json.loads(sys.argv[2]), float(sys.argv[3])
    election = sce.read_election(question["file"], registry=peers.registry())
    print(json.dumps(peers.solve(peer, election, question, limit)))
