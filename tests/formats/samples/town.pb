META
key;value
description;Town budget
num_projects;3
num_votes;4
vote_type;approval
PROJECTS
project_id;cost;name
B7;900;"Benches; the ""long"" ones"
12;4000;Café
3;250;Trees
VOTES
voter_id;age;vote
a-1;31;B7,3
a-2;58;12
a-3;;
a-4;44;3,B7
