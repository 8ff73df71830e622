#pragma once

#include "engine/search/cost_search.h"
#include "engine/search/generation_search.h"
#include "engine/search/transmission_search.h"

// Every planner. Each kind of study lists those that it offers.
namespace gridwright {

Planner<Session> egaPlanner();
Planner<Session> cbgaPlanner();
Planner<Session> gaPlanner();
Planner<Session> dicaPlanner();
Planner<Session> icaPlanner();
Planner<Session> dpsoPlanner();
Planner<Session> adpsoPlanner();

Planner<TransmissionSession> autoPlanner();
Planner<TransmissionSession> exactPlanner();
Planner<TransmissionSession> vgsPlanner();

Planner<CostSession> costAutoPlanner();
Planner<CostSession> costExactPlanner();

Planner<GenerationSession> generationAutoPlanner();
Planner<GenerationSession> dpPlanner();
Planner<GenerationSession> tunnelDpPlanner();

} // namespace gridwright
