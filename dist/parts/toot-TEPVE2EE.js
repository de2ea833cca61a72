import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
import{a}from"./chunk-X6FAQR5M.js";import"./chunk-GWWK3KNF.js";import"./chunk-PVL4BV22.js";import"./chunk-AW3JTFK6.js";import"./chunk-UYB7LATM.js";import"./chunk-RDVMDC3I.js";export{a as composeToot};
