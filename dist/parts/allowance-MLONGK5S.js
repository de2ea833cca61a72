import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
import{a}from"./chunk-TOWR44E5.js";import"./chunk-RDVMDC3I.js";export{a as AnswerAllowance};
