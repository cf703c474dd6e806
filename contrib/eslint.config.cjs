// SPDX-License-Identifier: MIT
// For contrib/lint. It is CommonJS so that NODE_PATH can say where these packages are.

const { configs } = require("@eslint/js");
const globals = require("globals");

module.exports = [
    configs.recommended,
    {
        rules: {
            "eqeqeq": "error",
            "max-len": ["error", 100],
            "no-var": "error",
            "prefer-const": "error",
            // Names of devices and sites stay text.
            "no-restricted-properties": ["error",
                { property: "innerHTML" }, { property: "insertAdjacentHTML" }],
        },
    },
    { files: ["**/*.{cjs,mjs}"], languageOptions: { globals: globals.node } },
    {
        files: ["src/extension/**/*.js", "tests/**/*.js"],
        languageOptions: { globals: { ...globals.browser, chrome: "readonly" } },
    },
    { files: ["tests/interop/peer.mjs"], rules: { "max-len": "off" } },
    { files: ["src/extension/content/*.js"], languageOptions: { sourceType: "script" } },
];
