// Runs before the app's own preload. Electron 25 has `File.path` in place of `webUtils`.
require('electron').webUtils ??= { getPathForFile: (file) => file.path }
