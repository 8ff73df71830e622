function mpc = triangle
%TRIANGLE  Three buses in a ring, in ohms and kW.
mpc.version = '2';
mpc.baseMVA = 100/2;
%{
mpc.baseMVA = 1;
%}
mpc.bus = [ % Pd and Qd in kW and kvar
	10	3	0	0	0	0	1	1.02	5	100	1	1.1	0.9;
	20, 1, -20e3, 0, 0, 0, 1, 1, 0, 200/sqrt(4), 1, 1.1, 0.9
	30	2	140e3	3D4	10	19 ... the row goes on
		1	0.98	-4	100	1	1.05	0.95;
%	35	1	999	0	0	0	1	1	0	100	1	1.1	0.9;
	40	4	7e3	0	0	0	1	1	0	0	1	1.1	0.9];
mpc.gen = [
	10	120	0	Inf	-Inf	1.02	100	1	300	20;
	20	10	4	50	-50	1.01	100	1	10	-10;
	30	60	0	30	-20	0.99	100	0	Inf	0;
];
mpc.branch = [ % r and x in ohms
	10	30	2	20	0.04	90	0	0	0	0	1	-30	30;
	10	20	0	-10	0	0	0	0	0	0	1	0	0;
	30	20	0	25	0	60	0	0	2	0	1	-360	360;
	10	30	0	20	0	90	0	0	0	0	0	-360	360;
	30	40	0	0	0	0	0	0	0	0	1	-360	360;
];
mpc.gencost = [
	2	0	0	3	0.1	5	70	0;
	1	0	0	2	0	100	10	400;
	2	0	0	2	12	0	0	0;
];
mpc.bus_name = {
	'North % of town';
	'O''Hara; east';
	"Süd  ";
	'Spare';
};
mpc.dcline = [10 30 1 30 28 0 0 1.02 0.98 0 50 -10 10 -10 10 0 0];
%column_names% t_bus f_bus construction_cost br_x rate_a length
mpc.ne_branch = [
	30	10	7	0.1	90	12;
	30	10	7	0.1	90	12;
	30	20	3	0.2	0	8;
];
mpc.A = sparse([1 1], [1 2], [1 -1]);

[F_BUS, T_BUS, BR_R, BR_X] = idx_brch;
define_constants;
ohms = mpc.bus(1, BASE_KV)^2 / mpc.baseMVA;
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R, BR_X]) / ohms;
mpc.bus(:, PD:QD) = mpc.bus(:, PD:QD) * 1e-3;
if ohms < 1
    mpc = scale_load(2, mpc);
end
