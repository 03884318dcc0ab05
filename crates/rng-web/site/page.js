// Every page reads well without this, which only brings its parts to life.

import * as commands from "./commands.js";
import * as labs from "./labs.js";
import * as ownData from "./own-data.js";

commands.enliven();
labs.enliven();
ownData.enliven();
