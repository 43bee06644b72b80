import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    rules: {
      "no-undef": "off", // The type checker knows the browser's names.
      "no-var": "error",
      "prefer-const": "error",
      eqeqeq: "error",
    },
  },
];
