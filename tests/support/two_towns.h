#pragma once

#include "engine/formats/common/files.h"
#include "tests/support/programs.h"

#include <QDir>

namespace gridwright::test {

/// The worked example of docs/total-cost.md, as the folder "towns" with the plan "plan.csv". Coal at 20 $/MWh reaches
/// the city over 100 MW, and gas at 60 gives the rest of its 180 MW by day and 90 MW by night. A circuit costs 50 M$.
inline void writeTwoTowns(const Workshop& shop) {
    QDir(shop.path()).mkdir("towns");
    const auto write = [&](const char* name, const char* text) { writeFile(shop.filePath(name), text); };
    write("towns/case.csv", "setting,value\ncost_unit,M$\n");
    write("towns/buses.csv", "bus,load_mw,load_profile\nMine,0,\nCity,180,demand\n");
    write("towns/generators.csv", "name,bus,fuel,gen_max_mw,cost_per_mwh,co2_t_per_mwh\n"
                                  "Coal,Mine,coal,300,20,1\nGas,City,gas,200,60,0.4\n");
    write("towns/corridors.csv", "from,to,existing,reactance_pu,capacity_mw,cost,max_new\nMine,City,1,0.1,100,50,2\n");
    write("towns/hours.csv", "period,weight,demand\nday,4380,1\nnight,4380,0.5\n");
    write("plan.csv", "from,to,circuits\nMine,City,1\n");
}

} // namespace gridwright::test
