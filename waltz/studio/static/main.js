// Starting the page: every part watches the state, and acts on what concerns it.

import { toast } from "./dom.js";
import { keepControls, keepTheme } from "./panels/controls.js";
import { keepDock } from "./panels/dock.js";
import { keepPractice } from "./panels/practice.js";
import { keepSettings } from "./panels/settings.js";
import { listenToTurntable } from "./panels/turntable.js";
import { keepVerdict } from "./panels/verdict.js";
import { keepViews } from "./panels/views.js";
import { listenForFiles, showSamples } from "./panels/welcome.js";
import { openFile } from "./server/files.js";
import { keepLabeling } from "./server/follow.js";
import { keepListening, request } from "./server/requests.js";
import { keepFitting } from "./sheet/camera.js";
import { keyPressed } from "./sheet/keys.js";
import { listenToPointer } from "./sheet/pointer.js";
import { keepDrawing } from "./sheet/sheet.js";
import { labels } from "./state/labels.js";
import { keepSaving, restore } from "./state/storage.js";
import { update } from "./state/store.js";

const reloaded = restore();
keepTheme();

/** @type {Setup} */
const { labels: table, input, fileBytes, labelings } = await (await request("setup")).json();
for (const label of table) labels.set(label.name, label);

keepControls();
keepFitting();
keepDrawing();
keepDock();
keepVerdict(labelings);
keepSettings();
keepPractice();
keepViews();
keepLabeling();
keepListening();
keepSaving(() => toast("This browser will not keep your work through a reload. Save it first."));
listenToPointer();
listenToTurntable();
listenForFiles(fileBytes);
addEventListener("keydown", keyPressed);
document.body.classList.remove("starting");

showSamples(fileBytes).catch(toast);
if (input && !reloaded) {
  update({ welcome: false, mode: "edit" });
  openFile(await (await request("input")).blob(), input.name, fileBytes, input.options);
}
