function chgtab = triangle_contab
%TRIANGLE_CONTAB  Outages for triangle.m.
define_constants;
%	label	prob	table	row	col	chgtype	newval
chgtab = [
	1	0	CT_TBRCH	1	BR_STATUS	CT_REP	0;
	2	0	CT_TGEN	2	GEN_STATUS	CT_REP	0;
	1	0	CT_TBRCH	3	BR_STATUS	CT_REL	0;
	3	0	CT_TBUS	2	BUS_TYPE	CT_REP	NONE;
	4	0	CT_TBRCH	2	BR_STATUS	CT_REP	0;
	4	0	CT_TAREALOAD	1	CT_LOAD_ALL_P	CT_REL	1.1;
	5	0	CT_TBRCH	6	BR_STATUS	CT_REP	0;
	6	0	CT_TGEN	0	GEN_STATUS	CT_REP	0;
];
